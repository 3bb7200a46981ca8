// DoSync assigns the result of submit to err, which the job it has just
// handed to the worker assigns too.
package model

import (
	"context"
	"errors"
	"sync/atomic"
)

var ErrShut = errors.New("the workshop is shut")

// DoSync runs task on the worker and waits for its result.
func (w *Workshop) DoSync(ctx context.Context, task func() error) error {
	begun := atomic.Bool{}
	var err error
	guarded := func() error {
		if begun.Swap(true) {
			return nil
		}
		err = task()
		return err
	}
	var o order                //-
	o, err = w.submit(guarded) //-
	if err != nil {            //-
		return err //-
	} //-
	//+ o, refused := w.submit(guarded)
	//+ if refused != nil {
	//+ 	return refused
	//+ }
	select {
	case <-o.done:
		return err
	case <-ctx.Done():
		if begun.Swap(true) {
			<-o.done
		}
		return context.Cause(ctx)
	case <-w.shut:
		return ErrShut
	}
}
