// The test adds to the branches map while handlers read it in goroutines
// that an earlier Join left running.
package model

import (
	//+ "sync"
	"testing"
)

func TestThreeBranches(t *testing.T) {
	//+ var mu sync.Mutex
	branches := map[string]*Branch{}
	for _, town := range []string{"york", "bath", "hull"} {
		b := NewBranch(town)
		b.EnrolHandler = func(to, newcomer string) error {
			return branches[to].Enrol(newcomer) //-
			//+ mu.Lock()
			//+ other := branches[to]
			//+ mu.Unlock()
			//+ return other.Enrol(newcomer)
		}
		b.NoticeHandler = func(to string) error {
			return branches[to].Notice() //-
			//+ mu.Lock()
			//+ other := branches[to]
			//+ mu.Unlock()
			//+ return other.Notice()
		}
		if err := b.Start(); err != nil {
			t.Fatalf("starting %s: %v", town, err)
		}
		if err := b.Join("york"); err != nil {
			t.Fatalf("joining %s: %v", town, err)
		}
		//+ mu.Lock()
		branches[town] = b
		//+ mu.Unlock()
	}

	//+ mu.Lock()
	//+ defer mu.Unlock()
	if n := branches["york"].Size(); n != 3 {
		t.Fatalf("the head office knows %d branches", n)
	}
	for _, b := range branches {
		b.Stop()
	}
}
