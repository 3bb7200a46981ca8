// Package mock stands in for a library that records and answers calls.
package mock

import "sync"

type Arguments []any

func (a Arguments) Get(i int) any { return a[i] }

func (a Arguments) Error(i int) error {
	err, _ := a[i].(error)
	return err
}

type Mock struct {
	mu    sync.Mutex
	calls map[string]*Call
}

type Call struct {
	results Arguments
	run     func(Arguments)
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

func (c *Call) Return(results ...any) *Call {
	c.results = results
	return c
}

func (c *Call) Run(fn func(Arguments)) *Call {
	c.run = fn
	return c
}

// MethodCalled runs the call's hook outside the lock and returns its results.
func (m *Mock) MethodCalled(method string, args ...any) Arguments {
	m.mu.Lock()
	c := m.calls[method]
	m.mu.Unlock()
	if c.run != nil {
		c.run(args)
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	return c.results
}
