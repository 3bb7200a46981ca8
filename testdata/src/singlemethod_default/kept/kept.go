// Package kept holds types that could go, but read better as they are.
package kept

import "io"

type Task interface{ Do() } // declined `it comes with a func adapter`

type TaskFunc func()

func (f TaskFunc) Do() { f() }

func do(t Task) { t.Do() }

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

type visits struct{ n int } // declined `the type has state`

func (v *visits) Do() { v.n++ }

type countdown struct{} // declined `the method is recursive`

func (c countdown) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	return c.Read(p[1:])
}

func state() {
	do(&visits{})
	io.ReadFull(countdown{}, nil)
}
