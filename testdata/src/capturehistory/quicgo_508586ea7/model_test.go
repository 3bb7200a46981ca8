// The start helper assigns the process handle on a goroutine, and the stop
// helper reads it with only a request in between.
package model

import (
	"net/http"
	"os/exec"

	"capturehistory/quicgo_508586ea7/transport"
	"example.com/ext/quicgo_508586ea7/gexec"
	. "example.com/ext/quicgo_508586ea7/ginkgo"
	. "example.com/ext/quicgo_508586ea7/gomega"
)

var _ = Describe("kiosk", func() {
	var (
		process *gexec.Session
		client  *http.Client
		port    string
	)

	startKiosk := func() {
		go func() { //-
			defer GinkgoRecover()
			var err error
			cmd := exec.Command("./kiosk", "-port", port)
			process, err = gexec.Start(cmd)
			Expect(err).To(Succeed())
		}() //-
	}

	stopKiosk := func() {
		process.Kill()
	}

	BeforeEach(func() {
		port = "7001"
		client = &http.Client{Transport: &transport.RoundTripper{}}
	})

	It("serves the menu", func() {
		startKiosk()
		defer stopKiosk()

		answer, err := client.Get("http://127.0.0.1:" + port + "/menu")
		Expect(err).To(Succeed())
		Expect(answer.StatusCode).To(Equal(http.StatusOK))
	})
})
