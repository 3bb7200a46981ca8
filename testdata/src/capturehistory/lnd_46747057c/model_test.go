// A mock's hook writes a field of the mock that the test made, while another
// parcel's goroutine reads that field to return it.
package model

import (
	"sync"
	"testing"
	"time"

	"example.com/ext/lnd_46747057c/mock"
)

type desk interface{ ReportLoss(parcel int) *string }

type shipper struct{ desk desk }

func (s *shipper) Send(parcels int) {
	var wg sync.WaitGroup
	for p := range parcels {
		wg.Add(1)
		go func() {
			defer wg.Done()
			time.Sleep(time.Duration(p) * 40 * time.Millisecond) // the parcel travels
			s.desk.ReportLoss(p)
		}()
	}
	wg.Wait()
}

type deskMock struct {
	mock.Mock
	verdict *string //-
}

func (m *deskMock) ReportLoss(parcel int) *string {
	m.MethodCalled("ReportLoss", parcel) //-
	return m.verdict                     //-
	//+ return m.MethodCalled("ReportLoss", parcel).Get(0).(*string)
}

func TestShipmentFails(t *testing.T) {
	claims := &deskMock{}
	s := &shipper{desk: claims}

	var reported bool
	verdict := "no such street"
	claims.On("ReportLoss").Return(nil).Run(func(args mock.Arguments) { //-
		//+ claims.On("ReportLoss").Return(&verdict).Run(func(args mock.Arguments) {
		if reported {
			claims.verdict = nil //-
			//+ args[0] = nil
			return
		}
		claims.verdict = &verdict //-
		reported = true
	})

	done := make(chan struct{})
	go func() {
		s.Send(2)
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(5 * time.Second):
		t.Fatal("the shipment never ended")
	}
}
