// GetMany may call its callback from several goroutines, and the callback
// writes a captured map and a captured error without a lock.
package model

import (
	"context"
	"strconv"
	//+ "sync"

	"capturehistory/dolt_1e3e34b52/blobs"
)

type Meter struct {
	cached map[string]int
	store  blobs.Store
}

func (m *Meter) ReadMany(ctx context.Context, keys []string) ([]int, error) {
	parse := func(b *blobs.Blob) (int, error) { return strconv.Atoi(b.Text) }

	readings := make(map[string]int, len(keys))
	var missing []string
	for _, key := range keys {
		if n, ok := m.cached[key]; ok {
			readings[key] = n
			continue
		}
		missing = append(missing, key)
	}

	if len(missing) != 0 {
		//+ guard := new(sync.Mutex)
		var parseErr error
		err := m.store.GetMany(ctx, missing, func(b *blobs.Blob) {
			//+ guard.Lock()
			//+ defer guard.Unlock()
			if parseErr != nil {
				return
			}
			readings[b.Key], parseErr = parse(b)
		})
		if err != nil {
			return nil, err
		}
		if parseErr != nil {
			return nil, parseErr
		}
	}

	ordered := make([]int, len(keys))
	for n, key := range keys {
		ordered[n] = readings[key]
	}
	return ordered, nil
}
