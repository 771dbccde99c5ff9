package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/whens/whens/internal/atomicfile"
)

// inputs are the files that a command has read, and must not overwrite.
type inputs []string

// admit returns an error unless all paths can be written, and none of them is an
// input or another of the paths. It changes nothing.
func (in inputs) admit(paths ...string) error {
	if err := in.spare(paths); err != nil {
		return err
	}
	for _, path := range paths {
		if !isStandard(path) {
			if err := atomicfile.Probe(path); err != nil {
				return err
			}
		}
	}
	return nil
}

// spare returns an error if a path is an input, or the same file as another path.
func (in inputs) spare(paths []string) error {
	taken := map[string]bool{}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && !isStandard(path) {
			if !info.Mode().IsRegular() {
				continue
			}
			for _, input := range in {
				if read, err := os.Stat(input); err == nil && os.SameFile(info, read) {
					return fmt.Errorf("writing %s would overwrite the input %s; choose another name", path, input)
				}
			}
		}
		place := resolved(path)
		if taken[place] {
			if isStandard(path) {
				return errors.New("two outputs go to standard output; give one of them a file name")
			}
			return fmt.Errorf("two outputs go to %s; give each a name of its own", path)
		}
		taken[place] = true
	}
	return nil
}

func isStandard(path string) bool { return path == standard || path == "/dev/stdout" }

// resolved returns one name for all the paths that lead to a file, which need not exist.
func resolved(path string) string {
	if isStandard(path) {
		return standard
	}
	path, _ = filepath.Abs(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if dir := filepath.Dir(path); dir != path {
		return filepath.Join(resolved(dir), filepath.Base(path))
	}
	return path
}

// probeFolder returns an error unless the folder can be written in, or made.
func probeFolder(folder string) error {
	if isStandard(folder) {
		return errors.New("a folder of files cannot go to standard output; name a folder")
	}
	for dir := filepath.Clean(folder); ; dir = filepath.Dir(dir) {
		info, err := os.Stat(dir)
		switch {
		case errors.Is(err, fs.ErrNotExist) && dir != filepath.Dir(dir):
			continue
		case err == nil && !info.IsDir():
			err = fmt.Errorf("%s is a file; name a folder", dir)
		case err == nil:
			err = errors.Unwrap(atomicfile.Probe(filepath.Join(dir, ".whens-probe")))
		}
		if err != nil {
			return fmt.Errorf("cannot write in %s: %w", folder, err)
		}
		return nil
	}
}
