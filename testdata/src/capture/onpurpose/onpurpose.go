// Package onpurpose has closures that are meant to share a variable.
package onpurpose

import (
	"os"
	"slices"
	"sync"
)

func Counter(n int) (fs []func() int) {
	calls := 0
	for range n {
		calls = 0
		fs = append(fs, func() int {
			calls++
			return calls
		})
	}
	return fs
}

func Shares(sizes []int) (fs []func() int, count int) {
	total, largest := 0, 0
	var seen []int
	for _, size := range sizes {
		total += size
		count++
		seen = append(seen, size)
		if size > largest {
			largest = size
		}
		fs = append(fs, func() int { return size/total + size/largest + len(seen) + count })
	}
	return fs, count
}

func Rollback(names []string) (err error) {
	for _, name := range names {
		err = os.Mkdir(name, 0o777)
		defer func() {
			if err != nil {
				os.Remove(name)
			}
		}()
	}
	return err
}

func Synchronous(rows [][]int) (n int) {
	var want int
	var match func(int) bool
	for _, row := range rows {
		want = row[0]
		match = func(x int) bool { return x == want }
		n += slices.IndexFunc(row, match)
	}
	return n
}

func Latest(values []int) (fs []func() int) {
	var (
		mu      sync.Mutex
		current int
	)
	for _, v := range values {
		mu.Lock()
		current = v
		mu.Unlock()
		fs = append(fs, func() int {
			mu.Lock()
			defer mu.Unlock()
			return current
		})
	}
	return fs
}

type job struct{ cancel func() *job }

func HeldByItself(start func(*job) bool) *job {
	var j *job
	for {
		j = new(job)
		j.cancel = func() *job { return j }
		if start(j) {
			return j
		}
	}
}

func Retried(open func() (*os.File, error)) {
	var f *os.File
	var err error
	for {
		if f, err = open(); err == nil {
			defer func() { f.Close() }()
			break
		}
	}
}

func Recursive(depths []int, handle func(int)) func(int) {
	walk := func(int) {}
	for _, limit := range depths {
		walk = func(depth int) {
			if depth < limit {
				walk(depth + 1)
			}
		}
		walk(0)

		inner := handle
		handle = func(n int) { inner(n + limit) }
	}
	return handle
}

func RollbackFlag(steps []string, undo func(string)) {
	var failed bool
	for _, step := range steps {
		failed = step == ""
		defer func() {
			if failed {
				undo(step)
			}
		}()
		if failed {
			return
		}
	}
}

func OpenedOnce(names []string) {
	var log *os.File
	for _, name := range names {
		if log == nil && name != "" {
			log, _ = os.Create(name)
			defer func() { log.Close() }()
		}
	}
}

func Superseded(drafts []string, save func(string)) (pending []func()) {
	var current int
	for id, text := range drafts {
		current = id
		pending = append(pending, func() {
			if id == current {
				save(text)
			}
		})
	}
	return pending
}

func DeferredOnce(versions []int, report func(int)) {
	var version int
	pending := true
	for _, v := range versions {
		version = v * 2
		if pending {
			defer func() { report(version) }()
			pending = false
		}
	}
}

func AllFailAlike(hooks []func() error, failure func(int) error) error {
	var injected error
	for i := range hooks {
		injected = failure(i)
		hooks[i] = func() error { return injected }
	}
	return injected
}
