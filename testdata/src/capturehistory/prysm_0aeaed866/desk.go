package model

import "capturehistory/prysm_0aeaed866/memo"

type Desk struct{ quotes *memo.Cache }

func (d *Desk) Quote(item string) int { return d.quotes.Get(item) }
