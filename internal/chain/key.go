package chain

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// The results of this file are stored in users' histories. If one changes, their unfinished chains start again.

// key is the same for calls that ask for the same tasks of the same file. It is empty for a call with one item.
func (c Chain) key() string {
	if len(c.Items) < 2 {
		return ""
	}
	var words []string
	for _, name := range slices.Compact(slices.Sorted(slices.Values(c.Names))) {
		words = append(words, keyWord(name))
	}
	return keyPrefix(c.File.AbsPath) + strings.Join(words, " ")
}

// keyPrefix starts the key of every chain of a task file, however a call spells its path.
// A link to a file in another directory is a file of its own, because its tasks run beside the link.
func keyPrefix(file string) string {
	path, dir := withoutLinks(file), withoutLinks(filepath.Dir(file))
	if path != file && filepath.Dir(path) != dir {
		path = filepath.Join(dir, filepath.Base(file))
	}
	return keyWord(path) + " "
}

func withoutLinks(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

func keyWord(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:@%"
	if word != "" && strings.Trim(word, plain) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// definition is a hash of a task's command, variables and directory.
func (c Chain) definition(s Item) string {
	dir := s.Dir
	if relative, err := filepath.Rel(c.File.Dir, dir); err == nil && filepath.IsLocal(relative) {
		dir = filepath.ToSlash(relative) // the path of the file may be spelled in several ways
	}
	byName := map[string]string{}
	for _, entry := range slices.Concat(s.Env...) {
		name, _, _ := strings.Cut(entry, "=")
		byName[name] = entry
	}
	variables := slices.Sorted(maps.Values(byName))

	hash := sha256.New()
	for _, part := range [][]string{s.Task.Argv, {s.Task.Shell}, variables, {dir}} {
		fmt.Fprintf(hash, "%d:", len(part))
		for _, text := range part {
			fmt.Fprintf(hash, "%d:%s", len(text), text)
		}
	}
	return hex.EncodeToString(hash.Sum(nil))
}
