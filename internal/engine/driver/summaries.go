package driver

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"go/types"
	"maps"
	"slices"
	"sync"

	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/rule/facts"
)

// summaries makes the summary of each of the user's packages at most once, and
// only if it may be needed. A cache entry lists the summaries that went into it,
// so an edit reaches exactly those who read a summary that it changes.
type summaries struct {
	graph *load.Graph
	keys  *keys // nil without a cache
	made  memo[*load.Package, *summarised]
}

// summarised is a package's summary. The zero value is that of a package with none.
type summarised struct {
	digest cache.Key
	decode func() *summary.Package
	err    error
}

// A checker type-checks some variant of a package, for a caller who releases it.
type checker func() (*load.Checked, error)

// of returns the summary of p. If it has to be made and shared is not nil, that saves checking p again.
func (s *summaries) of(p *load.Package, shared checker) *summarised {
	if p == nil || !p.InMainModule() || p.Name == "main" {
		return &summarised{}
	}
	return s.made.get(p, func() *summarised {
		if s.keys == nil {
			return s.make(p, shared)
		}
		if encoded, ok := s.get(s.keys.summary(p)); ok {
			return newSummarised(encoded)
		}
		return s.make(p, shared)
	})
}

func (s *summaries) make(p *load.Package, shared checker) *summarised {
	var checked *load.Checked
	if shared != nil {
		checked, _ = shared() // The fault may lie in a test file.
	}
	if checked == nil {
		var err error
		if checked, err = p.Check(nil); err != nil {
			return &summarised{} // Importers get by without, as they do for any dependency.
		}
		defer checked.Release()
	}
	read, reachable := s.newReader(), map[*types.Package]bool{}
	made, err := facts.Summarise(checked.Pass(), func(pkg *types.Package) *summary.Package {
		if pkg == nil {
			return nil
		}
		allowed, known := reachable[pkg]
		if !known {
			// What only its tests import may be waiting for this very summary.
			other := s.graph.Loaded(pkg.Path())
			allowed = other != nil && other.InMainModule() && p.DependsOn(other)
			reachable[pkg] = allowed
		}
		if !allowed {
			return nil
		}
		return read.lookUp(pkg)
	})
	if err == nil {
		err = read.err
	}
	var encoded bytes.Buffer
	if err == nil && made != nil {
		err = gob.NewEncoder(&encoded).Encode(made)
	}
	if err != nil || made == nil {
		return &summarised{err: err}
	}
	if s.keys != nil && s.keys.unchanged(checked.Content) {
		read.put(s.keys.summary(p), encoded.Bytes())
	}
	return newSummarised(encoded.Bytes())
}

// newSummarised decodes even a summary that has just been made, so that a run with a cache sees what one without does.
func newSummarised(encoded []byte) *summarised {
	return &summarised{digest: sha256.Sum256(encoded), decode: sync.OnceValue(func() *summary.Package {
		decoded := new(summary.Package)
		if gob.NewDecoder(bytes.NewReader(encoded)).Decode(decoded) != nil {
			return nil
		}
		return decoded
	})}
}

// A reader hands out summaries for the work on one package, and notes which.
type reader struct {
	all *summaries

	mu   sync.Mutex
	read map[string]*summarised // by import path
	err  error                  // from making one of them
}

func (s *summaries) newReader() *reader {
	return &reader{all: s, read: map[string]*summarised{}}
}

// lookUp is a [summary.Lookup].
func (r *reader) lookUp(pkg *types.Package) *summary.Package {
	if pkg == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	found := r.read[pkg.Path()]
	if found == nil {
		p := r.all.graph.Loaded(pkg.Path())
		if p == nil || !p.InMainModule() {
			return nil
		}
		found = r.all.of(p, nil)
		r.read[pkg.Path()] = found
	}
	if found.err != nil {
		r.err = found.err
	}
	if found.decode == nil {
		return nil
	}
	return found.decode()
}

// put stores value, led by the path and digest of each summary that has been read, and then an empty path.
func (r *reader) put(key cache.Key, value []byte) {
	var entry []byte
	for _, path := range slices.Sorted(maps.Keys(r.read)) {
		entry = append(append(append(entry, path...), 0), r.read[path].digest[:]...)
	}
	r.all.keys.cache.Put(key, append(append(entry, 0), value...))
}

// get returns what [reader.put] stored, unless one of the summaries has changed since.
func (s *summaries) get(key cache.Key) ([]byte, bool) {
	entry, ok := s.keys.cache.Get(key)
	for ok {
		path, rest, _ := bytes.Cut(entry, []byte{0})
		if len(path) == 0 {
			return rest, true
		}
		now := s.of(s.graph.Loaded(string(path)), nil)
		entry, ok = bytes.CutPrefix(rest, now.digest[:])
		ok = ok && now.err == nil
	}
	return nil, false
}
