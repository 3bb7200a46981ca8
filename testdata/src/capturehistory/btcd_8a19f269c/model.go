// The worker logs the captured counter instead of its parameter,
// while the function goes on incrementing the counter.
package model

import (
	"errors"

	"example.com/ext/btcd_8a19f269c/seelog"
)

var log = seelog.Disabled

type verdict struct {
	index int
	err   error
}

func checkTicket(code string) error {
	if code == "" {
		return errors.New("blank ticket")
	}
	return nil
}

func CheckTickets(codes []string) (err error) {
	verdicts := make(chan verdict)
	var next int
	var finished int

	check := func(index int) {
		log.Tracef("ticket %d of %d", next, len(codes)) //-
		//+ log.Tracef("ticket %d of %d", index, len(codes))
		err := checkTicket(codes[index])
		verdicts <- verdict{index, err}
	}
	for next = 0; next < len(codes) && next < 8; next++ {
		go check(next)
	}
	for finished < len(codes) {
		select {
		case v := <-verdicts:
			finished++
			if err == nil {
				err = v.err
			}
			if next < len(codes) {
				go check(next)
				next++
			}
		}
	}
	return
}
