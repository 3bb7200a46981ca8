// Package mocks holds a mock message receiver.
package mocks

import "example.com/ext/flowgo_07905adff/mock"

type Receiver struct{ mock.Mock }

func (r *Receiver) Process(msg any) error {
	err, _ := r.MethodCalled("Process", msg)[0].(error)
	return err
}
