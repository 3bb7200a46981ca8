package mapping

import (
	"fmt"
	"strconv"
	"strings"
)

type user struct {
	id                     int
	name, mail, city, team string
	admin                  bool
}

type view struct{ id, label string }

func views(all []*user) []view {
	out := make([]view, 0, len(all))
	for _, u := range all { // want `use seq.Map`
		id := strconv.Itoa(u.id)
		label := strings.ToUpper(u.name)
		out = append(out, view{
			id:    id,
			label: label + id,
		})
	}
	return out
}

func tooManySteps(all []*user) []string {
	var out []string
	for _, u := range all { // declined `the closure would be as long as the loop's body`
		a := u.name + u.mail
		b := a + u.city
		c := b + u.team
		d := c + c
		out = append(out, d+a)
	}
	return out
}

func adminMails(all []user) []string {
	mails := []string{}
	for _, u := range all { // want `use seq.ChooseOrEmpty`
		if u.admin {
			mails = append(mails, u.mail)
		}
	}
	return mails
}

func ints(values []any) []int {
	var out []int
	for _, v := range values { // want `use seq.Choose \(`
		if n, ok := v.(int); ok {
			out = append(out, n)
		}
	}
	return out
}

func unquoted(s string) (string, bool) { return strings.CutPrefix(s, "'") }

func byName(words []string) []string {
	out := make([]string, 0, len(words))
	for _, w := range words { // want `use seq.ChoosePresized`
		rest, ok := unquoted(w)
		if !ok {
			continue
		}
		out = append(out, rest)
	}
	return out
}

// The value must not be read for an element that fails the test.
func namesOf(ids []int, byID map[int]*user) []string {
	var names []string
	for _, id := range ids { // want `use seq.Choose`
		if u := byID[id]; u != nil {
			names = append(names, u.name)
		}
	}
	return names
}

func severalGuards(lines []string) []view {
	var out []view
	for _, line := range lines { // want `use seq.Choose`
		id, label, ok := strings.Cut(line, "=")
		if !ok || strings.HasPrefix(id, "#") {
			// It is a comment.
			continue
		}
		out = append(out, view{id, label})
	}
	return out
}

func keyIsUnused(m map[int]*user) []string {
	names := make([]string, 0, len(m))
	for _, u := range m { // declined `the closure would take a key that it does not use`
		names = append(names, u.name)
	}
	return names
}

func guardsStayApart(keys []string) []string {
	var out []string
	for _, key := range keys { // want `use seq.Filter`
		if strings.HasPrefix(key, "_") {
			continue
		}
		if strings.Contains(key, ".") && !strings.HasSuffix(key, ".go") {
			continue
		}
		out = append(out, key)
	}
	return out
}

func adminIDs(all []user) int {
	sum := 0
	for _, u := range all { // want `use seq.SumIf`
		if u.admin {
			sum += u.id
		}
	}
	return sum
}

func byIndex(words []string) []string {
	out := make([]string, len(words))
	for i := range words { // want `use seq.Map`
		out[i] = strings.ToUpper(words[i])
	}
	return out
}

func usedInTheOtherBranch(words []string, all bool) []string {
	var shown []string
	if all {
		shown = words
	} else {
		for _, w := range words { // want `use seq.Filter `
			if w != "" {
				shown = append(shown, w)
			}
		}
	}
	return shown
}

func commentWouldBeStale(words []string) bool {
	for _, w := range words { // declined `speaks of the loop; reword it`
		if w == "" {
			// No need to finish the loop.
			return true
		}
	}
	return false
}

func Run() {
	fmt.Println(byIndex([]string{"a"}), usedInTheOtherBranch([]string{"", "a"}, true), usedInTheOtherBranch([]string{"", "a"}, false))
	a := user{id: 1, name: "a", mail: "m", admin: true}
	fmt.Printf("%#v %#v %#v %#v\n", views(nil), adminMails(nil), ints(nil), byName(nil))
	fmt.Println(views([]*user{&a}), tooManySteps([]*user{&a}), adminMails([]user{a, {}}), ints([]any{1, "x"}), byName([]string{"'a", "b"}))
	fmt.Println(namesOf([]int{0, 1}, map[int]*user{1: &a}), severalGuards([]string{"a=b", "#c=d", "e"}), keyIsUnused(map[int]*user{1: &a}))
	fmt.Println(guardsStayApart([]string{"_a", "b.c", "d.go", "e"}), adminIDs([]user{a, {id: 5}}))
}
