package harmless

import (
	"encoding/json"
	"sort"
	"strings"
	"sync"
	"testing"
)

type item struct {
	id   int
	key  [4]byte
	next *item
}

func (it item) byValue() {}

func (it *item) byPointer() int { return it.id }

func each(n int, f func(int)) {
	for i := 0; i < n; i++ {
		f(i)
	}
}

func together(fs ...func()) {
	var wg sync.WaitGroup
	for _, f := range fs {
		wg.Add(1)
		go func(f func()) {
			defer wg.Done()
			f()
		}(f)
	}
	wg.Wait()
}

func Synchronous(items []item, unknown func(func())) {
	for _, it := range items {
		strings.IndexFunc("a", func(r rune) bool { return int(r) == it.id })
		sort.Slice(items, func(i, _ int) bool { return items[i].id < it.id })
		each(2, func(int) { println(it.id) })
		together(func() { println(it.id) })
		unknown(func() { println(it.id) })
		func() {
			defer func() { println(it.id) }()
		}()
		local := func() { println(it.id) }
		local()
		steps := []func(){func() { println(it.id) }}
		steps[0]()
	}
}

func Copied(items []item) (fs []func()) {
	for _, it := range items {
		go func(it item) { println(it.id) }(it)
		go it.byValue()
		defer println(it.byPointer())
		fs = append(fs, it.byValue)
		it := it
		fs = append(fs, func() { println(it.id) })
	}
	for i, n := 0, len(items); i < n; i++ {
		fs = append(fs, func() { println(n) })
	}
	return fs
}

func Exits(items []item) *item {
	var found *item
search:
	for _, it := range items {
		switch it.id {
		case 1:
			return &it
		case 2:
			found = &it
			break search
		case 3:
			defer func() { println(it.id) }()
			panic("three")
		}
	}
	return found
}

func NotTheVariable(pointers []*item, items []item, rows [][]int) (ids []*int, flat []byte, names []string) {
	for _, p := range pointers {
		ids = append(ids, &p.id)
		go p.byPointer()
	}
	for i, it := range items {
		ids = append(ids, &items[i].id, &it.next.id)
		flat = append(flat, it.key[:]...)
		names = append(names, string(it.key[:]))
		_ = json.Unmarshal(flat, &it)
		p := &it
		items[i] = *p
	}
	for _, row := range rows {
		ids = append(ids, &row[0])
	}
	return ids, flat, names
}

func Joined(items []item, jobs chan *item, done chan bool) {
	for _, it := range items {
		var wg sync.WaitGroup
		wg.Add(1)
		go func() {
			defer wg.Done()
			println(it.id)
		}()
		wg.Wait()
	}
	for _, it := range items {
		result := make(chan int)
		go func() { result <- it.id }()
		<-result
	}
	for _, it := range items {
		jobs <- &it
		<-done
	}
}

type request struct{ current *item }

var hook func()

func UsedWithinTheIteration(items []item, send func(*request), flush func([]*item)) {
	var r request
	var batch []*item
	for _, it := range items {
		if it.id == 0 {
			continue
		}
		r.current = &it
		send(&r)

		batch = append(batch[:0], &it)
		flush(batch)

		hook = func() { println(it.id) }
		send(nil)
	}
	var pending []*item
	for _, it := range items {
		pending = append(pending, &it)
		flush(pending)
		pending = nil
	}
}

func await(jobs chan *item, done chan bool, it *item) {
	select {
	case jobs <- it:
		<-done
	default:
	}
}

func AwaitedByAHelper(items []item, jobs chan *item, done chan bool) {
	for _, it := range items {
		await(jobs, done, &it)
	}
}

func Subtests(t *testing.T, items []item) {
	for _, it := range items {
		t.Run("in turn", func(t *testing.T) {
			t.Cleanup(func() { println(it.id) })
			println(it.id)
		})
		t.Run("copied in time", func(t *testing.T) {
			it := it
			t.Parallel()
			println(it.id)
		})
		t.Run("group", func(t *testing.T) {
			t.Run("member", func(t *testing.T) {
				t.Parallel()
				println(it.id)
			})
		})
	}
}

type agent struct {
	pending []func()
	answers chan bool
}

func (a *agent) ask(then func()) { a.pending = append(a.pending, then) }

func waitsForEachAnswer(a *agent, keys []string) {
	for _, key := range keys {
		a.ask(func() { a.answers <- key != "" })
		<-a.answers
	}
}

type batch struct{ onFlush func() }

var spareBatches sync.Pool

func recyclesEachIteration(keys []string) {
	for _, key := range keys {
		b := &batch{onFlush: func() { println(key) }}
		b.onFlush()
		spareBatches.Put(b)
	}
}

func (it *item) touch() { it.id++ }

func pointerIsPassedAsAnArgument(items []*item) {
	for _, it := range items {
		go func(own *item) { own.touch() }(it)
	}
}
