// A plugin has no func main, and its exported names are looked up.
package main

type Hook interface{ Fire() } // declined `importers can see the type`

type Quiet struct{} // declined `importers can see the type`

func (Quiet) Fire() {}

func fire(h Hook) { h.Fire() }

func init() { fire(Quiet{}) }
