// Package mock records expected calls and plays them back.
package mock

import "sync"

type Arguments []any

type Call struct {
	run     func(Arguments)
	results Arguments
	once    bool
}

func (c *Call) Run(fn func(Arguments)) *Call { c.run = fn; return c }

func (c *Call) Return(results ...any) *Call { c.results = results; return c }

func (c *Call) Once() *Call { c.once = true; return c }

type Mock struct {
	mu    sync.Mutex
	calls map[string]*Call
}

func (m *Mock) On(method string) *Call {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.calls == nil {
		m.calls = map[string]*Call{}
	}
	m.calls[method] = &Call{}
	return m.calls[method]
}

func (m *Mock) MethodCalled(method string, args ...any) Arguments {
	m.mu.Lock()
	c := m.calls[method]
	if c.once {
		delete(m.calls, method)
	}
	m.mu.Unlock()
	if c.run != nil {
		c.run(args)
	}
	return c.results
}
