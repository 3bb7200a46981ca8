// The goroutines write to one map; one branch takes the lock and the other does not.
package model

import "sync"

type branch struct{ id, addr string }

type registry interface{ HeadOffice() (string, error) }

type directory interface {
	Phone(addr string) (string, error)
}

type service struct {
	registry  registry
	directory directory
}

func (s *service) contacts(branches []*branch) (map[string]string, error) {
	var wg sync.WaitGroup
	var mu sync.Mutex
	found := make(map[string]string)
	for _, b := range branches {
		found[b.id] = ""
	}
	for _, b := range branches {
		wg.Add(1)
		go func(id, addr string) {
			defer wg.Done()
			head, err := s.registry.HeadOffice()
			if err != nil {
				return
			}
			if addr == head {
				//+ mu.Lock()
				found[id] = head
				//+ mu.Unlock()
			} else {
				phone, err := s.directory.Phone(addr)
				if err == nil {
					mu.Lock()
					found[id] = phone
					mu.Unlock()
				}
			}
		}(b.id, b.addr)
	}
	wg.Wait()
	return found, nil
}
