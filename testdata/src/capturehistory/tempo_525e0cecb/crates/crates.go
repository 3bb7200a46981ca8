// Package crates stores fruit and weighs what a request lets through.
package crates

import (
	"errors"
	"sync"
)

type Fruit struct{ Grams int }

type Request struct {
	Sift func(*Fruit) ([]*Fruit, error)
}

type Fetcher interface{ Fetch(Request) (int, error) }

type Evaluator interface{ Do(Fetcher) (int, error) }

type Crate []*Fruit

func (c Crate) Fetch(r Request) (int, error) {
	grams := 0
	for _, f := range c {
		kept, err := r.Sift(f)
		if err != nil {
			return 0, err
		}
		for _, k := range kept {
			grams += k.Grams
		}
	}
	return grams, nil
}

// Weigh gives each crate to e on a goroutine of its own.
func Weigh(e Evaluator, all []Crate) ([]int, error) {
	grams, errs := make([]int, len(all)), make([]error, len(all))
	var busy sync.WaitGroup
	for n, c := range all {
		busy.Add(1)
		go func() {
			defer busy.Done()
			grams[n], errs[n] = e.Do(c)
		}()
	}
	busy.Wait()
	return grams, errors.Join(errs...)
}
