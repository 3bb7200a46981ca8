// A goroutine reads the captured week while the function steps it back by one.
package model

import (
	"context"
	"log"
	"time"

	"capturehistory/prysm_68b78dd52/rota"
)

func refresh(ctx context.Context, plan *rota.Plan) error {
	week := rota.CurrentWeek(plan)
	if err := rota.Prepare(ctx, plan, week); err != nil {
		return err
	}
	go func() { //-
		//+ go func(from int) {
		own, cancel := context.WithTimeout(context.Background(), time.Minute)
		defer cancel()
		if err := rota.Prepare(own, plan, week+1); err != nil { //-
			//+ if err := rota.Prepare(own, plan, from+1); err != nil {
			log.Print("next week is not prepared: ", err)
		}
	}() //-
	//+ }(week)
	signer, err := plan.Signer()
	if err != nil {
		log.Print("the plan is not signed: ", err)
		return nil
	}
	if week > 0 {
		week = week - 1
	}
	rota.File(plan, week, signer)
	return nil
}
