// A mock's action reads a channel variable from a goroutine that outlives the
// spec, and the next spec's setup assigns the variable again.
package model

import (
	"io"

	"capturehistory/quicgo_11b11594b/mocks"
	. "example.com/ext/quicgo_11b11594b/ginkgo"
	. "example.com/ext/quicgo_11b11594b/gomega"
)

type line interface {
	Greet() error
	Accept() error
	Open() error
}

type caller struct{ line line }

func (c *caller) acceptLoop() {
	for c.line.Accept() == nil {
	}
}

func (c *caller) RoundTrip() error {
	go func() { c.line.Greet() }()
	go c.acceptLoop()
	return c.line.Open()
}

var _ = Describe("greeting", func() {
	var greeted chan struct{} //-

	BeforeEach(func() { //-
		greeted = make(chan struct{}) //-
		//+ greet := func() {
		//+ greeted := make(chan struct{})
		l := mocks.NewMockLine()
		l.EXPECT().Greet().DoAndReturn(func() error {
			defer GinkgoRecover()
			close(greeted)
			return nil
		})
		l.EXPECT().Open().DoAndReturn(func() error {
			<-greeted
			return io.EOF
		})
		l.EXPECT().Accept().DoAndReturn(func() error {
			<-greeted
			return io.EOF
		})
		c := &caller{line: l}
		Expect(c.RoundTrip()).To(Equal(io.EOF))
	}) //-
	//+ }

	It("dials an idle line", func() {
		//+ greet()
		c := &caller{line: mocks.NewMockLine()}
		Expect(c.RoundTrip()).To(Equal(io.ErrClosedPipe))
	})

	It("finds nobody calling", func() {
		//+ greet()
		Expect(mocks.NewMockLine().Accept()).To(Equal(io.ErrClosedPipe))
	})
})
