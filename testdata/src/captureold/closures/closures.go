package closures

import (
	"context"
	"fmt"
	"net/http"
	"sort"
	"sync"
	"testing"
	"time"
)

var letters = []string{"a", "b"}

func show(fs ...func() string) {
	var all []string
	for _, f := range fs {
		all = append(all, f())
	}
	fmt.Println(all)
}

func goroutineFirst() {
	start, results := make(chan bool), make(chan string)
	n := 0
	for _, s := range letters {
		// The goroutine is not the last statement.
		go func() {
			<-start
			results <- s // want `goroutine uses s, which all iterations of the loop share before Go 1.22; copy it at the start of the iteration`
		}()
		n++
	}
	close(start)
	got := []string{<-results, <-results}
	sort.Strings(got)
	fmt.Println(got[:n])
}

func deferredPair() {
	for i, s := range letters {
		defer func() { fmt.Println(i, s) }() // want `deferred closure uses i`
	}
}

func threeClause() (fs []func() string) {
	for i := 0; i < 2; i++ {
		fs = append(fs, func() string { return letters[i] }) // want `closure kept in fs uses i`
	}
	return fs
}

type command struct {
	name string
	run  func() string
}

func inStruct() {
	table := map[string]*command{}
	for _, s := range letters {
		c := &command{name: s}
		c.run = func() string { return s } // want `closure kept in table uses s`
		table[s] = c
	}
	show(table["a"].run, table["b"].run)
}

func inElements() {
	commands := []*command{{}, {}}
	for i, c := range commands {
		c.run = func() string { return letters[i] } // want `closure kept in commands\[...\].run uses i`
	}
	show(commands[0].run, commands[1].run)
}

func sent() {
	queue := make(chan func() string, 2)
	for _, s := range letters {
		queue <- func() string { return s } // want `closure given to queue uses s`
	}
	show(<-queue, <-queue)
}

type menu struct{ commands []command }

func (m *menu) add(name string, run func() string) { m.put(newCommand(name, run)) }

func (m *menu) put(commands ...command) { m.commands = append(m.commands, commands...) }

func newCommand(name string, run func() string) command { return command{name, run} }

func loud(f func() string) func() string { return func() string { return f() + "!" } }

var registered []func() string

func register[F ~func() string](f F) { registered = append(registered, f) }

func helpers() {
	var m menu
	for _, s := range letters {
		m.add(s, loud(func() string { return s })) // want `closure kept in m.commands uses s`
	}
	for _, s := range letters {
		register(func() string { return s }) // want `closure kept in registered uses s`
	}
	var local []func() string
	keep := func(f func() string) { local = append(local, f) }
	for _, s := range letters {
		named := func() string { return s } // want `closure kept in local uses s`
		keep(named)
	}
	show(m.commands[0].run, registered[0], local[0])
}

func chosen() {
	var first func() string
	for _, s := range letters {
		if first == nil {
			first = func() string { return s } // want `closure kept in first uses s`
		}
	}
	show(first)
}

func returnedByLiteral() {
	var fs []func() string
	for _, s := range letters {
		fs = append(fs, func() func() string {
			return func() string { return s } // want `closure kept in fs uses s`
		}())
	}
	show(fs...)
}

func spawn(wg *sync.WaitGroup, f func()) {
	wg.Add(1)
	go func() {
		defer wg.Done()
		f()
	}()
}

func Library(ctx context.Context, t *testing.T, mux *http.ServeMux, wg *sync.WaitGroup) {
	for _, s := range letters {
		time.AfterFunc(time.Second, func() { println(s) }) // want `goroutine uses s`
	}
	for _, s := range letters {
		context.AfterFunc(ctx, func() { println(s) }) // want `goroutine uses s`
	}
	for _, s := range letters {
		t.Cleanup(func() { println(s) }) // want `closure kept in t\S* uses s`
	}
	for _, s := range letters {
		mux.HandleFunc("/"+s, func(http.ResponseWriter, *http.Request) { println(s) }) // want `closure kept in mux uses s`
	}
	for _, s := range letters {
		http.Handle("/"+s, http.HandlerFunc(func(http.ResponseWriter, *http.Request) { println(s) })) // want `closure given to http.Handle uses s`
	}
	for _, s := range letters {
		t.Run(s, func(t *testing.T) {
			t.Parallel()
			println(s) // want `parallel subtest uses s`
		})
	}
	for _, s := range letters {
		t.Run(s, func(*testing.T) {
			go func() { println(s) }() // want `goroutine uses s`
		})
	}
	for _, s := range letters {
		spawn(wg, func() { println(s) }) // want `goroutine uses s`
	}
	for _, s := range letters {
		work := func() { println(s) } // want `goroutine uses s`
		go func() { work() }()
	}
}

func Run() {
	goroutineFirst()
	deferredPair()
	show(threeClause()...)
	inStruct()
	inElements()
	sent()
	helpers()
	chosen()
	returnedByLiteral()
}
