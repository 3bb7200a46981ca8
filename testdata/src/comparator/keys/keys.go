package keys

import (
	"bytes"
	"fmt"
	"math"
	"net/netip"
	"sort"
	"strings"
	"time"
)

type level uint8

type file struct {
	name  string
	size  int
	level level
	dir   bool
	sum   [2]byte
	owner *user
}

type user struct {
	name string
	seen time.Time
}

func (f *file) blocks() int { return f.size / 4 }

func files() []file {
	all := []file{{name: "least", size: math.MinInt, owner: &user{}}, {name: "most", size: math.MaxInt, owner: &user{}}}
	for i := range 40 {
		owner := &user{fmt.Sprint(i % 3), time.Unix(int64(i*5%7), 0)}
		all = append(all, file{fmt.Sprint("Ff"[i%2:], i*7%5), i * 11 % 13, level(i % 4), i%3 == 0, [2]byte{byte(i % 2), byte(i % 5)}, owner})
	}
	return all
}

func show(all []file) {
	for _, f := range all {
		fmt.Print(f.name, "/", f.size, "/", f.level, " ")
	}
	fmt.Println()
}

func oneKey() {
	s := files()
	sort.Slice(s, func(i, j int) bool { return s[i].size < s[j].size }) // want `sort.Slice of s can be slices.SortFunc`
	show(s)
	sort.SliceStable(s, func(i, j int) bool { // want `can be slices.SortStableFunc`
		// Last name first.
		return s[i].name > s[j].name
	})
	show(s)
	sort.Slice(s, func(x, y int) bool { return s[y].level < s[x].level }) // want `SortFunc`
	show(s)
	sort.Slice(s, func(i, j int) bool { return strings.ToLower(s[i].name) < strings.ToLower(s[j].name) }) // want `SortFunc`
	show(s)
	sort.Slice(s, func(i, j int) bool { return s[i].owner.seen.After(s[j].owner.seen) }) // want `SortFunc`
	show(s)
	sort.Slice(s, func(i, j int) bool { return string(s[i].sum[:]) < string(s[j].sum[:]) }) // want `SortFunc`
	show(s)
	sort.Slice(s, func(i, j int) bool { return strings.Compare(s[i].name, s[j].name) > 0 }) // want `SortFunc`
	show(s)
	sort.Slice(s, func(i, j int) bool { return s[i].blocks() < s[j].blocks() }) // want `SortFunc`
	show(s)
	fmt.Println(sort.SliceIsSorted(s, func(i, j int) bool { return s[i].size < s[j].size })) // want `slices.IsSortedFunc`
}

func severalKeys() {
	s := files()
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		return s[i].level > s[j].level || s[i].level == s[j].level && len(s[i].name) < len(s[j].name)
	})
	show(s)
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		left, right := &s[i], &s[j]
		switch {
		case left.name < right.name:
			return true
		case left.name > right.name:
			return false
		}
		return left.size < right.size
	})
	show(s)
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		if s[i].level == s[j].level {
			return s[i].owner.name < s[j].owner.name
		}
		return s[i].level < s[j].level
	})
	show(s)
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		if s[i].dir != s[j].dir {
			return s[i].dir
		}
		return s[i].name < s[j].name
	})
	show(s)
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		c, d := strings.ToUpper(s[i].name), strings.ToUpper(s[j].name)
		if c != d {
			return c < d
		}
		return s[i].blocks() > s[j].blocks()
	})
	show(s)
}

func pointers() {
	var users []*user
	for _, f := range files() {
		users = append(users, f.owner)
	}
	sort.Slice(users, func(i, j int) bool { // want `SortFunc`
		if !users[i].seen.Equal(users[j].seen) {
			return users[i].seen.Before(users[j].seen)
		}
		return users[i].name < users[j].name
	})
	for _, u := range users {
		fmt.Print(u.name, u.seen.Unix(), " ")
	}
}

func byDigits(a, b int) int { return len(fmt.Sprint(a)) - len(fmt.Sprint(b)) }

func wholeElements() {
	numbers := [...]int{30, 4, 100, 2}
	sort.SliceStable(numbers[:], func(i, j int) bool { return numbers[i] < numbers[j] })                         // want `can be slices.Sort \(`
	fmt.Println(numbers, sort.SliceIsSorted(numbers[:], func(i, j int) bool { return numbers[i] < numbers[j] })) // want `can be slices.IsSorted \(`
	sort.Slice(numbers[:], func(i, j int) bool { return numbers[i] > numbers[j] })                               // want `SortFunc`
	sort.Slice(numbers[:], func(i, j int) bool { return byDigits(numbers[i], numbers[j]) < 0 })                  // want `SortFunc`

	chunks := [][]byte{{2}, {1}}
	sort.Slice(chunks, func(i, j int) bool { return bytes.Compare(chunks[i], chunks[j]) == -1 }) // want `SortFunc`
	times := []time.Time{time.Unix(2, 0), time.Unix(1, 0)}
	sort.Slice(times, func(i, j int) bool { return times[i].Before(times[j]) }) // want `SortFunc`
	hosts := []netip.Addr{netip.IPv6Loopback(), netip.IPv4Unspecified()}
	sort.Slice(hosts, func(i, j int) bool { return hosts[i].Less(hosts[j]) }) // want `SortFunc`
	fmt.Println(numbers, chunks, times[0].Unix(), hosts)
}

type sized interface{ Size() int }

type loud int

func (l loud) Size() int {
	fmt.Print(int(l))
	return int(l)
}

func unknownCalls() {
	s := []sized{loud(2), loud(3), loud(1)}
	sort.Slice(s, func(i, j int) bool { return s[i].Size() < s[j].Size() }) // want `SortFunc \(`
	sort.Slice(s, func(i, j int) bool { return s[i].Size() > s[j].Size() }) // want `unsafe fix: the comparison calls Size on the two elements in the other order`
	fmt.Println(s)
}

func generic[S ~[]E, E any, K ~int | ~string](s S, key func(E) K) S {
	sort.Slice(s, func(i, j int) bool { return key(s[i]) < key(s[j]) }) // want `SortFunc \(`
	return s
}

func namesAreTaken() {
	cmp, a := "by rank", map[string]int{"x": 2, "y": 1}
	s := []string{"x", "y"}
	sort.Slice(s, func(i, j int) bool { return a[s[i]] < a[s[j]] }) // declined `the name of a package is taken: rename cmp`
	fmt.Println(cmp, s)
}

func Run() {
	oneKey()
	severalKeys()
	pointers()
	wholeElements()
	unknownCalls()
	fmt.Println(generic([]string{"bb", "a"}, func(s string) int { return len(s) }))
	namesAreTaken()
}
