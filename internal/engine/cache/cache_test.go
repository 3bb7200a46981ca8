package cache

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"
)

func open(t *testing.T) *Cache {
	c, err := Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestDamagedEntryIsAMiss(t *testing.T) {
	c := open(t)
	c.Put(Key{1}, []byte("one"))
	c.Put(Key{2}, []byte("two"))
	good, _ := os.ReadFile(c.path(Key{1}))
	other, _ := os.ReadFile(c.path(Key{2}))
	for name, entry := range map[string][]byte{
		"intact": good, "empty": nil, "cut short": good[:len(good)-1], "altered": bytes.Replace(good, []byte("one"), []byte("six"), 1), "misplaced": other,
	} {
		if err := os.WriteFile(c.path(Key{1}), entry, 0o666); err != nil {
			t.Fatal(err)
		}
		if value, ok := c.Get(Key{1}); ok != (name == "intact") {
			t.Errorf("%s: got %q, %t", name, value, ok)
		}
	}
}

func TestReadersNeverSeeHalfAnEntry(t *testing.T) {
	c, value := open(t), bytes.Repeat([]byte("x"), 1<<16)
	c.Put(Key{}, value)
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() {
			for range 20 {
				c.Put(Key{}, value)
				if got, ok := c.Get(Key{}); !ok || !bytes.Equal(got, value) {
					t.Errorf("got %d bytes, %t", len(got), ok)
				}
			}
		})
	}
	wg.Wait()
}

func TestTrim(t *testing.T) {
	c := open(t)
	age := func(path string, d time.Duration) {
		if err := os.Chtimes(path, time.Time{}, time.Now().Add(-d)); err != nil {
			t.Fatal(err)
		}
	}
	fresh, old, used, huge := Key{1}, Key{2}, Key{3}, Key{4}
	for _, key := range []Key{fresh, old, used, huge} {
		c.Put(key, nil)
	}
	foreign := filepath.Join(filepath.Dir(c.path(old)), "notes.txt")
	if err := os.WriteFile(foreign, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(c.path(huge), maxBytes); err != nil {
		t.Fatal(err)
	}
	age(c.path(huge), time.Hour)
	for _, path := range []string{c.path(old), c.path(used), foreign} {
		age(path, 2*maxAge)
	}
	c.Get(used)
	c.Trim()
	for path, want := range map[string]bool{c.path(fresh): true, c.path(used): true, foreign: true, c.path(old): false, c.path(huge): false} {
		if _, err := os.Stat(path); (err == nil) != want {
			t.Errorf("%s: kept is %t, want %t", path, err == nil, want)
		}
	}
}
