// Package mocks holds a mock in the style of generated ones.
package mocks

import "example.com/ext/quicgo_11b11594b/gomock"

type MockLine struct{ ctrl *gomock.Controller }

func NewMockLine() *MockLine { return &MockLine{&gomock.Controller{}} }

func (m *MockLine) Greet() error  { return m.ctrl.Call("Greet") }
func (m *MockLine) Accept() error { return m.ctrl.Call("Accept") }
func (m *MockLine) Open() error   { return m.ctrl.Call("Open") }

type Recorder struct{ ctrl *gomock.Controller }

func (m *MockLine) EXPECT() Recorder { return Recorder{m.ctrl} }

func (r Recorder) Greet() *gomock.Call  { return r.ctrl.RecordCall("Greet") }
func (r Recorder) Accept() *gomock.Call { return r.ctrl.RecordCall("Accept") }
func (r Recorder) Open() *gomock.Call   { return r.ctrl.RecordCall("Open") }
