package seen

import "sort"

// A node may be one of its own children, and so be moved by the sort.
type node struct { // declined `other methods`
	key      int
	children []node
}

func (n *node) Len() int           { return len(n.children) }
func (n *node) Less(i, j int) bool { return n.children[i].key < n.children[j].key }
func (n *node) Swap(i, j int)      { n.children[i], n.children[j] = n.children[j], n.children[i] }
func (n *node) tidy()              { sort.Sort(n) }

// A batch has other numbers by the time it is sorted.
type batch struct{ numbers []int } // declined `other methods`

func (b *batch) Len() int           { return len(b.numbers) }
func (b *batch) Less(i, j int) bool { return b.numbers[i] < b.numbers[j] }
func (b *batch) Swap(i, j int)      { b.numbers[i], b.numbers[j] = b.numbers[j], b.numbers[i] }

func (b *batch) add(n int) {
	defer sort.Sort(b)
	b.numbers = append(b.numbers, n)
}

func Pointers() {
	new(node).tidy()
	new(batch).add(1)
}
