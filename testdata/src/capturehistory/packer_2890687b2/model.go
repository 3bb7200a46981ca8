// Parallel jobs store their results under a lock but their errors in a bare map.
package model

import (
	"context"
	"sync"

	"example.com/ext/packer_2890687b2/semaphore"
)

type Job interface {
	Name() string
	Run(context.Context) ([]string, error)
}

func Bake(ctx context.Context, jobs []Job, ovens int64, stepwise bool) (good, bad int) {
	var wg sync.WaitGroup
	var trays = struct {
		sync.RWMutex
		m map[string][]string
	}{m: map[string][]string{}}
	burnt := make(map[string]error) //-
	//+ var burnt = struct {
	//+ sync.RWMutex
	//+ m map[string]error
	//+ }{m: map[string]error{}}

	free := semaphore.NewWeighted(ovens)
	for i := range jobs {
		if ctx.Err() != nil {
			break
		}
		job := jobs[i]
		name := job.Name()
		if err := free.Acquire(ctx, 1); err != nil {
			burnt[name] = err //-
			//+ burnt.Lock()
			//+ burnt.m[name] = err
			//+ burnt.Unlock()
			break
		}
		wg.Add(1)
		go func() {
			defer wg.Done()
			defer free.Release(1)
			loaves, err := job.Run(ctx)
			if err != nil {
				burnt[name] = err //-
				//+ burnt.Lock()
				//+ burnt.m[name] = err
				//+ burnt.Unlock()
			} else {
				trays.Lock()
				trays.m[name] = loaves
				trays.Unlock()
			}
		}()
		if stepwise {
			wg.Wait()
		}
		if ovens == 1 {
			wg.Wait()
		}
	}
	wg.Wait()
	return len(trays.m), len(burnt) //-
	//+ return len(trays.m), len(burnt.m)
}
