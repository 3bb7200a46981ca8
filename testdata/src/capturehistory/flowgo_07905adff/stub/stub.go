// Package stub is an in-memory network that holds messages until asked to deliver them.
package stub

import "sync"

type Receiver interface{ Process(msg any) error }

type Hub struct {
	mu        sync.Mutex
	receivers []Receiver
	pending   []any
}

func (h *Hub) Register(r Receiver) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.receivers = append(h.receivers, r)
}

func (h *Hub) Publish(msg any) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.pending = append(h.pending, msg)
}

// DeliverAll hands out the pending messages and does not wait for the receivers.
func (h *Hub) DeliverAll() {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, msg := range h.pending {
		for _, r := range h.receivers {
			go func() { _ = r.Process(msg) }()
		}
	}
	h.pending = nil
}
