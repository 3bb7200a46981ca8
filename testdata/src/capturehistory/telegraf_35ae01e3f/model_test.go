// A server's handler counts requests on its own goroutines, and the test reads
// the count with only UDP packets in between.
package model

import (
	"net"
	//+ "sync/atomic"
	"testing"

	"example.com/ext/telegraf_35ae01e3f/datagram"
	"example.com/ext/telegraf_35ae01e3f/require"
)

type probe struct{ addr, password string }

func (p *probe) Gather() error {
	answer, err := datagram.Do(p.addr, "knock")
	if err == nil && answer == "who is there" {
		_, err = datagram.Do(p.addr, p.password)
	}
	return err
}

type mockServer struct {
	conn net.PacketConn
	addr string
}

func newMockServer(handler func(string, datagram.Transaction)) (*mockServer, error) {
	srv := datagram.NewServer()
	srv.OnRequest(handler)
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	addr := conn.LocalAddr().String()
	go func() {
		srv.ServeUDP(conn)
	}()
	return &mockServer{conn: conn, addr: addr}, nil
}

func (s *mockServer) close() { s.conn.Close() }

func TestDoorAsksForPassword(t *testing.T) {
	knocks := 0 //-
	//+ var knocks atomic.Int32
	door, err := newMockServer(func(req string, tx datagram.Transaction) {
		knocks++ //-
		//+ knocks.Add(1)
		if req == "knock" {
			tx.Respond("who is there")
			return
		}
		tx.Respond("come in")
	})
	require.NoError(t, err)
	defer door.close()

	p := &probe{addr: door.addr, password: "sesame"}
	require.NoError(t, p.Gather())

	require.Equal(t, 2, knocks) //-
	//+ require.Equal(t, int32(2), knocks.Load())
}
