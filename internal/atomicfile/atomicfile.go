// Package atomicfile writes a file so that a failure leaves the old one as it was.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what write writes, which is not buffered.
func Write(path string, write func(io.Writer) error) error {
	return WriteAll(File{path, write})
}

// WriteBytes replaces the file at path with data.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// File is a file to write.
type File struct {
	Path  string
	Write func(io.Writer) error
}

// WriteAll writes files that belong together, and replaces none of them until all
// are complete. A file keeps its permissions, and a symbolic link stays a link. A
// device or pipe, such as /dev/stdout, is written in place.
func WriteAll(files ...File) error {
	drafts := make([]*draft, 0, len(files))
	defer func() {
		for _, d := range drafts {
			d.discard()
		}
	}()
	for _, f := range files {
		d, err := open(f.Path)
		if err != nil {
			return err
		}
		drafts = append(drafts, d)
	}
	for i, d := range drafts {
		if err := files[i].Write(d); err != nil {
			return err
		}
		if err := d.file.Close(); err != nil {
			return failure(d.path, err)
		}
	}
	for _, d := range drafts {
		if err := d.publish(); err != nil {
			return failure(d.path, err)
		}
	}
	return nil
}

// Probe returns the error that writing to path would meet, and changes nothing.
// Call it before a long computation.
func Probe(path string) error {
	if info, err := os.Stat(path); err == nil && inPlace(info) {
		return nil // opening a pipe would wait for its reader
	}
	d, err := open(path)
	if err == nil {
		d.discard()
	}
	return err
}

// draft is a file being written.
type draft struct {
	file   *os.File
	path   string // as the user gave it
	target string // what file will be renamed to; empty if there is nothing to rename
}

func inPlace(info fs.FileInfo) bool { return !info.Mode().IsRegular() && !info.IsDir() }

func open(path string) (*draft, error) {
	old, err := os.Stat(path)
	switch {
	case path == "":
		return nil, errors.New("cannot write a file whose name is empty")
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, failure(path, err)
	case old.IsDir():
		return nil, fmt.Errorf("cannot write %s: it is a directory; give a file name", path)
	default:
		// A rename would also replace a file that is read-only.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, failure(path, err)
		}
		if inPlace(old) {
			return &draft{file: file, path: path}, nil
		}
		file.Close()
	}
	target := followLinks(path)
	dir := filepath.Dir(target)
	file, err := os.OpenFile(filepath.Join(dir, ".whens-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot write %s: create the directory %s first: %w", path, dir, fs.ErrNotExist)
	}
	if err != nil {
		return nil, failure(path, err)
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return &draft{file, path, target}, nil
}

// followLinks returns the file that path leads to, which need not exist.
func followLinks(path string) string {
	const mostLinks = 40
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil && !filepath.IsAbs(next) {
			next = filepath.Join(dir, next)
		}
		path = next
	}
	return path
}

func (d *draft) Write(p []byte) (int, error) {
	n, err := d.file.Write(p)
	if err != nil {
		err = failure(d.path, err)
	}
	return n, err
}

func (d *draft) publish() error {
	if d.target == "" {
		return nil
	}
	err := os.Rename(d.file.Name(), d.target)
	if err == nil {
		d.target = ""
	}
	return err
}

func (d *draft) discard() {
	d.file.Close()
	if d.target != "" {
		os.Remove(d.file.Name())
	}
}

// failure names the user's file in place of the draft.
func failure(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
