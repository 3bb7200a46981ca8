package driver

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"hash"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"

	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/exports"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/proof/source"
)

// keys computes what a target's cache entry depends on: the binary, the build
// configuration, the settings, the files in its folder, and its view of each import.
type keys struct {
	cache   *cache.Cache
	graph   *load.Graph
	salt    string
	files   memo[string, cache.Key]
	folders memo[string, cache.Key]
	views   memo[*load.Package, cache.Key]
}

func newKeys(c *cache.Cache, binary string, g *load.Graph) *keys {
	env := g.Env
	env.GOMOD, env.GOWORK = "", "" // They act through the packages that they select.
	return &keys{cache: c, graph: g, salt: fmt.Sprintf("%s %q", binary, env)}
}

// A memo computes one value for each key, once.
type memo[K comparable, V any] struct{ values sync.Map }

func (m *memo[K, V]) get(key K, compute func() V) V {
	value, ok := m.values.Load(key)
	if !ok {
		value, _ = m.values.LoadOrStore(key, sync.OnceValue(compute))
	}
	return value.(func() V)()
}

type hasher struct{ hash.Hash }

func (k *keys) newHasher(kind string) hasher {
	h := hasher{sha256.New()}
	h.add(kind, k.salt)
	return h
}

func (h hasher) add(parts ...string) {
	for _, part := range parts {
		h.Write(append([]byte(part), 0))
	}
}

func (h hasher) addKey(key cache.Key) { h.Write(key[:]) }

func (h hasher) key() cache.Key { return cache.Key(h.Sum(nil)) }

func (k *keys) file(name string) cache.Key {
	return k.files.get(name, func() cache.Key { return hashFile(k.graph.OnDisk(name)) })
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// hashFile returns the zero key for a file that cannot be read.
func hashFile(name string) cache.Key {
	content := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(content)
	if load.ReadInto(content, name) != nil {
		return cache.Key{}
	}
	return sha256.Sum256(content.Bytes())
}

// unchanged reports whether content is what the keys were computed from.
func (k *keys) unchanged(content map[string][]byte) bool {
	for name, text := range content {
		if sha256.Sum256(text) != k.file(name) {
			return false
		}
	}
	return true
}

func (k *keys) target(t *load.Target, settings string) cache.Key {
	h := k.newHasher("target")
	h.add(settings)
	for _, p := range t.Parts() {
		k.addSources(h, p)
		for _, imported := range p.SortedImports() {
			if imported != t.Internal && imported != t.Plain {
				h.addKey(k.view(imported))
			}
		}
	}
	h.addKey(k.folder(t.Parts()[0].Dir))
	return h.key()
}

func (k *keys) summary(p *load.Package) cache.Key {
	h := k.newHasher("summary")
	h.addKey(k.sources(p))
	h.addKey(k.folder(p.Dir))
	return h.key()
}

// folder covers the files of every build, which the analyzers read too.
func (k *keys) folder(dir string) cache.Key {
	return k.folders.get(dir, func() cache.Key {
		h := k.newHasher("folder")
		entries, _ := os.ReadDir(dir) // The analyzers would see none either.
		for _, entry := range entries {
			if source.MayBelong(entry.Name()) {
				h.add(entry.Name())
				h.addKey(k.file(filepath.Join(dir, entry.Name())))
			}
		}
		return h.key()
	})
}

// sources covers all that goes into type-checking p.
func (k *keys) sources(p *load.Package) cache.Key {
	h := k.newHasher("sources")
	k.addSources(h, p)
	for _, imported := range p.SortedImports() {
		h.addKey(k.view(imported))
	}
	return h.key()
}

func (k *keys) addSources(h hasher, p *load.Package) {
	h.add(p.ID, p.Dir, p.GoVersion(), fmt.Sprint(p.Fault()))
	if p.Module != nil {
		h.add(p.Module.Path, p.Module.GoVersion, strconv.FormatBool(p.Module.Main)) // Only main modules have summaries.
	}
	// The module cache is read-only, and its folders are named by version.
	immutable := !p.Root && p.Module != nil && p.Module.Version != "" && p.Module.Replace == nil && p.Module.Dir != ""
	for _, name := range slices.Concat(p.Files, p.OtherFiles) {
		if h.add(name); !immutable {
			h.addKey(k.file(name))
		}
	}
}

// view returns a key that changes whenever what importers see of p does. For a
// package that the user may be editing, it changes only then.
func (k *keys) view(p *load.Package) cache.Key {
	p = p.Plain()
	return k.views.get(p, func() cache.Key {
		sources := k.sources(p)
		if edited := p.Root || p.Module != nil && (p.Module.Main || p.Module.Replace != nil); !edited {
			return sources
		}
		if stored, ok := k.cache.Get(sources); ok && len(stored) == len(sources) {
			return cache.Key(stored)
		}
		view, ok := k.exports(p)
		if !ok {
			return sources
		}
		k.cache.Put(sources, view[:])
		return view
	})
}

func (k *keys) exports(p *load.Package) (cache.Key, bool) {
	pkg, err := p.Types()
	if err != nil {
		return cache.Key{}, false
	}
	// The file may have been saved since it was hashed.
	if slices.ContainsFunc(p.Files, func(name string) bool { return hashFile(k.graph.OnDisk(name)) != k.file(name) }) {
		return cache.Key{}, false
	}
	description, mentioned := exports.Of(pkg, exports.Layout)
	h := k.newHasher("exports")
	h.add(p.Path, string(description), strconv.FormatBool(p.InMainModule()))
	// Without a summary, what a file of some builds declares is taken to differ in the others.
	for _, name := range p.Files {
		if source.Conditional(name) {
			content, _ := os.ReadFile(k.graph.OnDisk(name)) // It has just been hashed.
			h.add(string(load.Outline(content)))
		}
	}
	for _, other := range mentioned {
		found, err := p.Find(other.Path())
		if err != nil {
			return cache.Key{}, false
		}
		h.addKey(k.view(found))
	}
	return h.key(), true
}
