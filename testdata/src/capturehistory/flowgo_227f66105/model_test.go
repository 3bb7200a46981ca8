// Several workers run one callback, which reads and lowers a shared bound and reads a counter without a lock.
package model

import (
	"context"
	//+ "sync"
	"sync/atomic"
	"testing"
	"time"

	"capturehistory/flowgo_227f66105/queue"
	"example.com/ext/flowgo_227f66105/assert"
)

func TestManyWorkers(t *testing.T) { drain(t, 10, 1000, 8) }

func drain(t *testing.T, grades, parcels, workers int) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var q queue.Queue = queue.New(ctx)

	//+ var mu sync.Mutex
	perGrade := parcels / grades
	floor := grades
	var handled int64
	handle := func(item any) {
		grade := item.(int)
		//+ mu.Lock()
		assert.LessOrEqual(t, floor, grade)
		atomic.AddInt64(&handled, 1)
		if handled%int64(perGrade) == 0 {
			floor--
		}
		//+ mu.Unlock()
	}

	for i := 0; i < parcels; i++ {
		q.Insert(grades + i%grades)
	}
	queue.CreateWorkers(ctx, workers, q, handle)

	assert.Eventually(t, func() bool {
		return atomic.LoadInt64(&handled) == int64(parcels)
	}, 10*time.Second, 2*time.Millisecond)
}
