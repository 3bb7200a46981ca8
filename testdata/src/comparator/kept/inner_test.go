package kept

import "sort"

type Shown []job // declined `exported`

func (s Shown) Len() int           { return len(s) }
func (s Shown) Less(i, j int) bool { return s[i].key < s[j].key }
func (s Shown) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func init() { sort.Sort(Shown([]job{})) }
