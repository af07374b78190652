package splice

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"batchplan/xlsx/internal/archive"
)

// parse reads a part for editing. Prefixes and unknown content are kept.
func parse(a *archive.Archive, part string) (*etree.Document, error) {
	doc := etree.NewDocument()
	doc.ReadSettings.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // Stream has converted it
	err := a.Stream(part, func(r io.Reader) error {
		_, err := doc.ReadFrom(r)
		if err == nil && doc.Root() == nil {
			err = errors.New("it is empty")
		}
		if err != nil {
			return archive.Damaged(part, err)
		}
		return nil
	})
	return doc, err
}

// serialize writes a document as UTF-8, whatever it was before.
func serialize(w io.Writer, doc *etree.Document) error {
	out := etree.NewDocument()
	out.WriteSettings = etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true} // keeps line ends in values
	out.CreateProcInst("xml", `version="1.0" encoding="UTF-8" standalone="yes"`)
	out.CreateText("\n")
	out.SetRoot(doc.Root())
	_, err := out.WriteTo(w)
	return err
}

// add appends an element, with its parent's prefix, and attributes in pairs of name and value.
func add(parent *etree.Element, tag string, attributes ...string) *etree.Element {
	e := parent.CreateElement(tag)
	e.Space = parent.Space
	for pair := range slices.Chunk(attributes, 2) {
		e.CreateAttr(pair[0], pair[1])
	}
	return e
}

// adopt appends a copy of a donor's element, with the prefix of its new parent.
func adopt(parent, guest *etree.Element) {
	e := add(parent, guest.Tag)
	for _, a := range guest.Attr {
		e.CreateAttr(a.Key, a.Value)
	}
	for _, child := range guest.ChildElements() {
		adopt(e, child)
	}
}

// ensure returns a child of root. A missing one is added right after those
// that the schema puts before it, since Excel insists on that order.
func ensure(root *etree.Element, tag string, schema []string) *etree.Element {
	if e := root.SelectElement(tag); e != nil {
		return e
	}
	earlier, at := schema[:slices.Index(schema, tag)], 0
	for _, child := range root.ChildElements() {
		if slices.Contains(earlier, child.Tag) {
			at = child.Index() + 1
		}
	}
	e := etree.NewElement(tag)
	e.Space = root.Space
	root.InsertChildAt(at, e)
	return e
}

func removeIf(parent *etree.Element, unwanted func(*etree.Element) bool) {
	parent.Child = slices.DeleteFunc(parent.Child, func(child etree.Token) bool {
		e, ok := child.(*etree.Element)
		return ok && unwanted(e)
	})
	parent.ReindexChildren()
}

// intAttr returns an attribute as a number, or -1.
func intAttr(e *etree.Element, name string) int {
	n, err := strconv.Atoi(e.SelectAttrValue(name, ""))
	if err != nil {
		return -1
	}
	return n
}

func setInt(e *etree.Element, name string, n int) { e.CreateAttr(name, strconv.Itoa(n)) }
