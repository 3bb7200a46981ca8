//go:build go1.21

// The goroutines of the group capture the loop variable, so they may all
// serve the last socket.
package model

import (
	"context"
	"log"
	"net"
	"net/http"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

type Kiosk struct {
	hosts    []string
	web      *http.Server
	quit     chan struct{}
	stopping sync.Once
}

func (k *Kiosk) Start() error {
	var sockets []net.Listener
	for _, host := range k.hosts {
		socket, err := net.Listen("tcp", host)
		if err != nil {
			return err
		}
		sockets = append(sockets, socket)
	}

	serving := &errgroup.Group{}
	for _, socket := range sockets {
		//+ own := socket
		serving.Go(func() error {
			return k.web.Serve(socket) //-
			//+ return k.web.Serve(own)
		})
	}
	go func() {
		if err := serving.Wait(); err != http.ErrServerClosed {
			log.Print("the kiosk broke down: ", err)
			k.Stop()
		}
	}()

	time.Sleep(20 * time.Millisecond)
	<-k.quit

	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	_ = k.web.Shutdown(ctx)
	return nil
}

func (k *Kiosk) Stop() { k.stopping.Do(func() { close(k.quit) }) }
