package walk

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"
)

// Link begins the [Entry.Skip] of every symbolic link that is passed over for being one.
const Link = "a symbolic link"

// ErrBrokenLink is the [Entry.Err] of a link that was to be followed and leads nowhere.
var ErrBrokenLink = errors.New(Link + " that leads nowhere")

// followLinks runs after everything that can be reached without a link has been listed. It takes the links one at a
// time, in the order of their paths. So a file keeps its own name if it has one under a root, its name never depends
// on the workers, and a loop ends at once.
func (w *walk) followLinks() {
	for len(w.links) > 0 && w.ctx.Err() == nil {
		links := w.links
		w.links = nil
		slices.SortFunc(links, func(a, b place) int { return strings.Compare(a.path, b.path) })
		for _, link := range links {
			if entry, ok := w.follow(link); ok {
				w.add(link.tree, entry)
			}
			_ = w.group.Wait() // Failures become entries, so there is no error.
		}
	}
}

func (w *walk) follow(link place) (Entry, bool) {
	link.realPath = w.resolver.Real(link.path)
	target, err := os.Stat(link.path)
	switch {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ELOOP) || errors.Is(err, syscall.ENOTDIR):
		return Entry{Path: link.path, Err: ErrBrokenLink}, true
	case err != nil:
		return Entry{Path: link.path, Err: err}, true
	case w.Unwanted.Covers(link.realPath) && !w.taken[link.realPath]:
		return Entry{Path: link.path, Skip: Link + " to what is kept out of the index"}, true
	}
	// Only now is it known whether the rules for folders apply.
	if file := link.ignore.ignoring(link.path, target.IsDir()); file != "" {
		return Entry{Path: link.path, Skip: "ignored by " + file}, true
	}
	return w.take(link, target.Mode(), Link+" to what is indexed under another name")
}
