// Package cache keeps results on disk between runs.
//
// An entry is one file, named by its key, written whole by a rename and led by
// a checksum. So runs may share a cache, and a damaged entry is a miss. The
// cache only saves time: every failure to use it is silent.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

const (
	maxAge       = 14 * 24 * time.Hour // since an entry was last used
	maxBytes     = 256 << 20
	touchEvery   = 24 * time.Hour
	trimEvery    = 24 * time.Hour
	trimmedStamp = "funclint-trimmed"
)

// A Key is a hash of all that an entry depends on.
type Key [sha256.Size]byte

// A Cache is a folder of entries.
type Cache struct{ dir string }

// Open returns the cache that setting, the value of FUNCLINT_CACHE, names, or
// nil if that is "off". Only a folder that the user chose can cause an error.
func Open(setting string) (*Cache, error) {
	switch setting {
	case "off":
		return nil, nil
	case "":
		base, err := os.UserCacheDir()
		if dir := filepath.Join(base, "funclint"); err == nil && os.MkdirAll(dir, 0o777) == nil {
			return &Cache{dir}, nil
		}
		return nil, nil
	}
	if err := os.MkdirAll(setting, 0o777); err != nil {
		return nil, fmt.Errorf("FUNCLINT_CACHE must name a folder or be off: %w", err)
	}
	return &Cache{setting}, nil
}

func (c *Cache) path(key Key) string {
	name := hex.EncodeToString(key[:])
	return filepath.Join(c.dir, name[:2], name)
}

func checksum(key Key, value []byte) []byte {
	sum := sha256.Sum256(slices.Concat(key[:], value))
	return sum[:]
}

// Get returns the value stored under key.
func (c *Cache) Get(key Key) ([]byte, bool) {
	path := c.path(key)
	entry, err := os.ReadFile(path)
	if err != nil || len(entry) < sha256.Size || !bytes.Equal(entry[:sha256.Size], checksum(key, entry[sha256.Size:])) {
		return nil, false
	}
	if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > touchEvery {
		_ = os.Chtimes(path, time.Now(), time.Now())
	}
	return entry[sha256.Size:], true
}

// Put stores value under key.
func (c *Cache) Put(key Key, value []byte) {
	path := c.path(key)
	if os.MkdirAll(filepath.Dir(path), 0o777) != nil {
		return
	}
	temp, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+"-*")
	if err != nil {
		return
	}
	_, err = temp.Write(append(checksum(key, value), value...))
	if temp.Close() != nil || err != nil || os.Rename(temp.Name(), path) != nil {
		_ = os.Remove(temp.Name())
	}
}

// entryName matches what Put writes. The folder is the user's choice and may hold other things.
var entryName = regexp.MustCompile(`^[0-9a-f]{64}(-\d+)?$`)

// Trim deletes the entries that are old, then the least recently used until the
// rest fit the size limit. It does so at most once a day.
func (c *Cache) Trim() {
	stamp := filepath.Join(c.dir, trimmedStamp)
	if info, err := os.Stat(stamp); err == nil && time.Since(info.ModTime()) < trimEvery {
		return
	}
	if os.WriteFile(stamp, []byte(time.Now().Format(time.RFC3339)), 0o666) != nil {
		return
	}
	paths, _ := fs.Glob(os.DirFS(c.dir), "[0-9a-f][0-9a-f]/*")
	var entries []fs.FileInfo
	for _, path := range paths {
		if info, err := os.Lstat(filepath.Join(c.dir, path)); err == nil && entryName.MatchString(info.Name()) {
			entries = append(entries, info)
		}
	}
	slices.SortFunc(entries, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var total int64
	for _, entry := range entries {
		if total += entry.Size(); total > maxBytes || time.Since(entry.ModTime()) > maxAge {
			_ = os.Remove(filepath.Join(c.dir, entry.Name()[:2], entry.Name()))
		}
	}
}
