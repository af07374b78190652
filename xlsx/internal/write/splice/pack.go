package splice

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"batchplan/xlsx/internal/archive"
)

// pack writes the zip. Parts keep their places, since programs that tell a
// file's kind look at the first ones.
func (s *splicer) pack(ctx context.Context) ([]byte, error) {
	var data bytes.Buffer
	z := zip.NewWriter(&data)
	pending := slices.Clone(s.written)
	write := func(p part) error {
		w, err := z.Create(p.name)
		if err != nil {
			return err
		}
		return p.write(watchedWriter{w, ctx.Err})
	}
	for _, f := range s.host.Files {
		var err error
		if i := slices.IndexFunc(pending, func(p part) bool { return partKey(p.name) == partKey(f.Name) }); i >= 0 {
			err = write(pending[i])
			pending = slices.Delete(pending, i, i+1)
		} else if s.copies(f) {
			err = copyRaw(z, f)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, p := range pending {
		if err := write(p); err != nil {
			return nil, err
		}
	}
	err := z.Close()
	return data.Bytes(), err
}

// copies reports whether an entry of the host's zip goes into the new one as it is. Folders are no parts.
func (s *splicer) copies(f *zip.File) bool {
	return !s.dropped.has(f.Name) && !strings.HasSuffix(f.Name, "/")
}

func copyRaw(z *zip.Writer, f *zip.File) error {
	const sizesFollow, plainDeflate = 0x8, 20
	header := f.FileHeader
	// The extra field may hold offsets into the old file.
	header.Extra, header.Flags, header.ReaderVersion = nil, header.Flags&^sizesFollow, plainDeflate
	r, err := f.OpenRaw()
	if err != nil {
		return archive.Damaged(f.Name, err)
	}
	w, err := z.CreateRaw(&header)
	if err != nil {
		return err
	}
	return copyAll(w, r)
}

// watchedWriter fails as soon as stop does.
type watchedWriter struct {
	w    io.Writer
	stop func() error
}

func (w watchedWriter) Write(p []byte) (int, error) {
	if err := w.stop(); err != nil {
		return 0, err
	}
	return w.w.Write(p)
}

// verify opens the new file as a reader would. It must list the right sheets,
// hold the copied parts unchanged, and the written ones well-formed.
func (s *splicer) verify(ctx context.Context, data []byte) error {
	fresh, err := archive.Open(data)
	if err != nil {
		return err
	}
	if !slices.EqualFunc(fresh.Sheets, s.order, func(sheet archive.Sheet, name string) bool { return sheet.Name == name }) {
		return errors.New("it lists other sheets than it should")
	}
	for _, old := range s.host.Sheets {
		at := slices.Index(s.order, old.Name)
		stays := s.guestIndex(old.Name) < 0 && !slices.Contains(s.Remove, old.Name)
		if stays && (at < 0 || fresh.Sheets[at].Part != old.Part || s.host.File(old.Part) != nil && fresh.File(old.Part) == nil) {
			return fmt.Errorf("sheet %q is lost", old.Name)
		}
	}
	for _, f := range s.host.Files {
		if s.copies(f) && !sameBytes(s.host.File(f.Name), fresh.File(f.Name)) {
			return fmt.Errorf("%s has changed", f.Name)
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, p := range s.written {
		group.Go(func() error {
			if err := fresh.Stream(p.name, func(r io.Reader) error { return wellFormed(ctx, r) }); err != nil {
				return fmt.Errorf("%s: %w", p.name, err)
			}
			return nil
		})
	}
	return group.Wait()
}

func sameBytes(old, fresh *zip.File) bool {
	raw := func(f *zip.File) []byte {
		r, err := f.OpenRaw()
		if err != nil {
			return nil
		}
		data, _ := io.ReadAll(r) // from memory; a short read shows as a difference
		return data
	}
	return fresh != nil && old.CRC32 == fresh.CRC32 && old.Method == fresh.Method && bytes.Equal(raw(old), raw(fresh))
}

func wellFormed(ctx context.Context, r io.Reader) error {
	d := xml.NewDecoder(r)
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // Stream has converted it
	for ctx.Err() == nil {
		if _, err := d.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return ctx.Err()
}
