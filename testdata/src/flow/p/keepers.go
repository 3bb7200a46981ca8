package p

import (
	"container/heap"
	"fmt"
	"log"
	"sync"

	"example.com/flow/lib"
)

var Shared sync.Map

func syncMaps(visit func(_, _ any) bool) {
	var quiet, keyed, loaded, ranged, swapped, unknown, lent sync.Map
	quiet.Store(1, probe{}) // want `unnoticed`
	quiet.Range(func(key, value any) bool {
		lib.Dump(key)
		return true
	})
	keyed.Store(probe{}, 1)  // want `compared`
	loaded.Store(1, probe{}) // want `inspected: passed to lib.Dump`
	old, _ := loaded.Swap(1, 2)
	lib.Dump(old)
	ranged.Store(1, probe{}) // want `inspected: passed to lib.Dump`
	ranged.Range(func(_, value any) bool {
		lib.Dump(value)
		return true
	})
	swapped.Store(1, probe{}) // want `compared`
	swapped.CompareAndSwap(1, 2, 3)
	unknown.Store(1, probe{}) // want `inspected: passed to unknown.Store`
	unknown.Range(visit)
	lent.Store(1, probe{}) // want `inspected: passed to lent.Store`
	lib.Dump(&lent)
	Shared.Store(1, probe{}) // want `inspected: passed to Shared.Store`
}

func pools() {
	var quiet, loud sync.Pool
	quiet.Put(probe{}) // want `unnoticed`
	loud.Put(probe{})  // want `inspected: passed to lib.Dump`
	lib.Dump(loud.Get())
}

type (
	job   struct{ act lib.Plain }
	chore struct{ act lib.Plain }
	queue []*job
	loose []*chore
)

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return i < j }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(*job)) }
func (q *queue) Pop() any          { return (*q)[0] }

func (q loose) Len() int           { return len(q) }
func (q loose) Less(i, j int) bool { return i < j }
func (q loose) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *loose) Push(x any)        { *q = append(*q, x.(*chore)) }
func (q *loose) Pop() any          { return (*q)[0] }

func heaps(q *queue, l *loose) {
	heap.Push(q, &job{probe{}}) // want `unnoticed`
	heap.Pop(q).(*job).act.Act()
	heap.Push(l, &chore{probe{}}) // want `inspected: returned by the exported Pop`
}

func Loose(l *loose) heap.Interface { return l }

type (
	plain  struct{ held lib.Plain }
	titled struct{ held lib.Plain }
)

func (titled) String() string { return "titled" }

func printing(format string) {
	fmt.Printf("%d%% %p", 1, &plain{probe{}}) // want `unnoticed`
	log.Printf("%T", plain{probe{}})          // want `unnoticed`
	fmt.Println(titled{probe{}})              // want `unnoticed`
	_ = fmt.Errorf("%+v", &titled{probe{}})   // want `unnoticed`
	fmt.Printf("%T", lib.Plain(probe{}))      // want `inspected`
	fmt.Printf("%p", plain{probe{}})          // want `inspected`
	fmt.Println(&plain{probe{}})              // want `inspected`
	fmt.Printf("%#v", titled{probe{}})        // want `inspected`
	fmt.Printf("%d", titled{probe{}})         // want `inspected`
	fmt.Printf("%T %[1]v", plain{probe{}})    // want `inspected`
	fmt.Printf("%T", 1, plain{probe{}})       // want `inspected`
	fmt.Printf(format, titled{probe{}})       // want `inspected`
}
