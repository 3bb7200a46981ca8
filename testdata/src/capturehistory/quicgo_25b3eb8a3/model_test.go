// A spec never waits for its goroutine, which reads variables that the next
// spec's setup assigns.
package model

import (
	. "example.com/ext/quicgo_25b3eb8a3/ginkgo"
	. "example.com/ext/quicgo_25b3eb8a3/gomega"
)

type inbox interface {
	Received(kind string, pages []string)
	Letters() <-chan []string
}

type tray struct{ letters chan []string }

func newInbox() inbox { return &tray{make(chan []string)} }

func (t *tray) Letters() <-chan []string { return t.letters }

func (t *tray) Received(kind string, pages []string) {
	if kind == "letter" {
		t.letters <- pages
	}
}

var _ = Describe("inbox", func() {
	var box inbox

	BeforeEach(func() {
		box = newInbox()
	})

	Context("with post", func() {
		var pages []string

		BeforeEach(func() {
			pages = []string{"dear reader"}
		})

		It("drops leaflets", func() {
			//+ finished := make(chan struct{})
			go func() {
				defer GinkgoRecover()
				box.Received("leaflet", pages)
				//+ close(finished)
			}()

			Consistently(box.Letters()).ShouldNot(Receive())
			//+ Eventually(finished).Should(BeClosed())
		})
	})

	Context("without post", func() {
		It("is empty", func() {
			Expect(len(box.Letters())).To(Equal(0))
		})
	})
})
