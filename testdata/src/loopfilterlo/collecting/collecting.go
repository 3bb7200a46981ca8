package collecting

import (
	"fmt"
	"strings"
)

type user struct {
	name, team string
	admin      bool
}

type users []*user

func visible(names []string) []string {
	out := []string{}
	for _, name := range names { // want `use lo.Reject`
		if strings.HasPrefix(name, ".") {
			continue
		}
		out = append(out, name)
	}
	return out
}

func admins(all []user) []string {
	names := make([]string, 0, len(all))
	for _, u := range all { // want `use lo.FilterMap`
		if u.admin {
			names = append(names, u.name)
		}
	}
	return names
}

func teamOf(all []user) map[string]string {
	teams := map[string]string{}
	for _, u := range all { // want `use lo.SliceToMap \(`
		teams[u.name] = u.team
	}
	return teams
}

func byTeam(all []*user) map[string][]*user {
	teams := map[string][]*user{}
	for _, u := range all { // want `use lo.GroupBy`
		teams[u.team] = append(teams[u.team], u)
	}
	return teams
}

// GroupBy would give a map[string]users.
func byTeamOfNamed(all users) map[string][]*user {
	teams := map[string][]*user{}
	for _, u := range all { // declined `lo would need a function like GroupBy`
		teams[u.team] = append(teams[u.team], u)
	}
	return teams
}

func onePerTeam(all []user) []user {
	first := []user{}
	seen := map[string]struct{}{}
	for _, u := range all { // want `use lo.UniqBy`
		if _, ok := seen[u.team]; ok {
			continue
		}
		seen[u.team] = struct{}{}
		first = append(first, u)
	}
	return first
}

func split(all []user) ([]user, []user) {
	admins, others := []user{}, []user{}
	for _, u := range all { // want `use lo.FilterReject`
		if u.admin {
			admins = append(admins, u)
		} else {
			others = append(others, u)
		}
	}
	return admins, others
}

func named(all []*user, name string) *user {
	for _, u := range all { // want `use lo.Find`
		if u.name == name {
			return u
		}
	}
	return nil
}

func greet(all []*user) {
	var boss *user
	for _, u := range all { // want `use lo.Find`
		if u.admin {
			boss = u
			break
		}
	}
	fmt.Println("hello", boss)
}

func allAdmins(all []user) bool {
	for _, u := range all { // want `use lo.EveryBy`
		if !u.admin {
			return false
		}
	}
	return true
}

func adminLetters(all []user) int {
	n := 0
	for _, u := range all { // want `use lo.SumBy`
		if u.admin {
			n += len(u.name)
		}
	}
	return n
}

func Run() {
	fmt.Println(adminLetters([]user{{name: "a"}, {name: "bc", admin: true}}))
	for _, all := range [][]user{nil, {{"a", "x", true}, {"b", "x", false}, {"a", "y", true}}} {
		var pointers []*user
		for i := range all {
			pointers = append(pointers, &all[i])
		}
		yes, no := split(all)
		fmt.Printf("%#v %#v %#v %#v %#v %#v\n", visible([]string{".a", "b"}[:len(all)/2]), admins(all), teamOf(all), onePerTeam(all), yes, no)
		fmt.Println(len(byTeam(pointers)["x"]), len(byTeamOfNamed(pointers)), named(pointers, "b"), named(pointers, "c"), allAdmins(all))
		greet(pointers)
	}
}
