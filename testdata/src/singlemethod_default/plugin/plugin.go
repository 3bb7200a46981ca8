// A plugin has no func main, and its exported names are looked up.
package main

type Hook interface{ Fire() } // want `Hook has one method .*singlemethod/public-api`

type Quiet struct{}

func (Quiet) Fire() {}

func fire(h Hook) { h.Fire() }

func init() { fire(Quiet{}) }
