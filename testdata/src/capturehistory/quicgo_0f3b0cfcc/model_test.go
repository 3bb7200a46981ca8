// The echo goroutine of one spec still reads the socket variable that the next
// spec's setup assigns; teardown only closes the socket and sleeps.
package model

import (
	"net"
	"time" //-

	. "example.com/ext/quicgo_0f3b0cfcc/ginkgo"
	. "example.com/ext/quicgo_0f3b0cfcc/gomega"
)

var _ = Describe("echo", func() {
	var (
		socket *net.UDPConn
		heard  chan []byte
		//+ exited chan struct{}
	)

	BeforeEach(func() {
		//+ exited = make(chan struct{})
		heard = make(chan []byte, 100)
		var err error
		socket, err = net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
		Expect(err).To(Succeed())

		go func() {
			//+ defer GinkgoRecover()
			//+ defer close(exited)
			for {
				space := make([]byte, 512)
				n, from, readErr := socket.ReadFromUDP(space)
				if readErr != nil {
					return
				}
				heard <- space[:n]
				socket.WriteToUDP(space[:n], from)
			}
		}()
	})

	AfterEach(func() {
		Expect(socket.Close()).To(Succeed())
		time.Sleep(10 * time.Millisecond) //-
		//+ Eventually(exited).Should(BeClosed())
	})

	It("hears a shout", func() {
		caller, err := net.Dial("udp", socket.LocalAddr().String())
		Expect(err).To(Succeed())
		defer caller.Close()
		_, err = caller.Write([]byte("ahoy"))
		Expect(err).To(Succeed())
		Expect(string(<-heard)).To(Equal("ahoy"))
	})

	It("starts silent", func() {
		Expect(len(heard)).To(Equal(0))
	})
})
