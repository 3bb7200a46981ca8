package kept

import "sort"

type Shown []job // want `Shown seems to exist only to be sorted; the fix needs the whole module`

func (s Shown) Len() int           { return len(s) }
func (s Shown) Less(i, j int) bool { return s[i].key < s[j].key }
func (s Shown) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func init() { sort.Sort(Shown([]job{})) }
