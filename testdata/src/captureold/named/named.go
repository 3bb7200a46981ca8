package named

import (
	"net/http"
	"net/http/httptest"
)

type Hooks interface {
	OnStart(func())
	Replace(func())
	Run()
}

func use(string) {}

func registers(hooks Hooks, names []string) {
	for _, name := range names {
		hooks.OnStart(func() { use(name) }) // want `closure kept in hooks uses name`
	}
}

func replacesAndRuns(hooks Hooks, names []string) {
	for _, name := range names {
		hooks.Replace(func() { use(name) })
		hooks.Run()
	}
}

func hooksOfItsOwn(fresh func() Hooks, names []string) {
	for _, name := range names {
		hooks := fresh()
		hooks.OnStart(func() { use(name) })
		hooks.Run()
	}
}

func goroutineForEachValue(names chan string, handle func(string)) {
	for name := range names {
		go func() { handle(name) }() // want `goroutine uses name`
	}
}

func serverIsClosedLater(names []string, ask func(url string)) {
	for _, name := range names {
		server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { use(name) }))
		defer server.Close()
		ask(server.URL)
	}
}

type Retrier interface{ On(func() error) error }

func retries(r Retrier, names []string, try func(string) error) {
	for _, name := range names {
		_ = r.On(func() error { return try(name) })
	}
}

type Builder interface{ AddPrefixed(func(Builder)) }

func builds(b Builder, names []string) {
	for _, name := range names {
		b.AddPrefixed(func(Builder) { use(name) })
	}
}

type config struct{ lookUp func() }

func hookIsSetEachIteration(names []string, prepare, run func(*config)) {
	c := new(config)
	for _, name := range names {
		prepare(c)
		c.lookUp = func() { use(name) }
		run(c)
	}
}
