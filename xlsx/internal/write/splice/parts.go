package splice

import (
	"cmp"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"batchplan/xlsx/internal/archive"
)

const relationshipsNamespace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

// part is one that the splice writes, and does not copy.
type part struct {
	name     string
	write    func(io.Writer) error
	verbatim bool // its content is somebody else's, and need not be well-formed XML
}

// partSet holds part names, in which letter case does not count.
type partSet map[string]bool

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func (p partSet) add(name string)      { p[partKey(name)] = true }
func (p partSet) has(name string) bool { return p[partKey(name)] }

// reach adds a part and all that it leads to, stopping at those in p already.
func (p partSet) reach(a *archive.Archive, part string) error {
	if p.has(part) {
		return nil
	}
	p.add(part)
	p.add(archive.RelationshipsPart(part))
	links, err := a.Relationships(part)
	for _, link := range links {
		if err == nil && !link.External {
			err = p.reach(a, link.Part)
		}
	}
	return err
}

// onlyThrough returns some parts together with all that only they lead to.
func onlyThrough(a *archive.Archive, parts []string) (partSet, error) {
	others := partSet{}
	for _, part := range parts {
		others.add(part)
	}
	if err := others.reach(a, ""); err != nil {
		return nil, err
	}
	for _, part := range parts {
		delete(others, partKey(part))
	}
	all := partSet{}
	for name := range others {
		all[name] = true
	}
	for _, part := range parts {
		if err := all.reach(a, part); err != nil {
			return nil, err
		}
	}
	for name := range others {
		delete(all, name)
	}
	return all, nil
}

// goes reports whether a sheet of the host is replaced or removed.
func (s *splicer) goes(sheet string) bool { return s.replaced[sheet] || s.Remove[sheet] }

// dropOldParts takes out the sheets that are replaced or removed, with their charts.
func (s *splicer) dropOldParts() (err error) {
	var old []string
	s.oldParts = map[string]string{}
	for _, sheet := range s.host.Sheets {
		if sheet.Part != "" && s.goes(sheet.Name) {
			old, s.oldParts[sheet.Name] = append(old, sheet.Part), sheet.Part
		}
	}
	links, err := s.host.Relationships(s.host.WorkbookPart)
	if err != nil {
		return err
	}
	// The calculation chain lists formula cells, and Excel offers to repair a
	// file where one is gone. It rebuilds a chain that is missing.
	for _, link := range links {
		if link.Kind() == "calcChain" && len(old) > 0 {
			old = append(old, link.Part)
		}
	}
	if s.dropped, err = onlyThrough(s.host, old); err != nil {
		return err
	}
	s.usedLinks = map[string]bool{}
	for _, link := range links {
		s.usedLinks[link.ID] = link.External || !s.dropped.has(link.Part)
	}
	removeIf(s.links.Root(), func(e *etree.Element) bool { return !s.usedLinks[e.SelectAttrValue("Id", "")] })
	removeIf(s.types.Root(), func(e *etree.Element) bool { return s.dropped.has(e.SelectAttrValue("PartName", "")) })
	return s.noteUsedNames()
}

// noteUsedNames counts in the names that are only spoken of: a part of ours
// must not become the target of somebody's broken link.
func (s *splicer) noteUsedNames() error {
	s.used = partSet{}
	err := s.used.reach(s.host, "")
	for _, f := range s.host.Files {
		s.used.add(f.Name)
	}
	for _, e := range s.types.Root().SelectElements("Override") {
		s.used.add(e.SelectAttrValue("PartName", ""))
	}
	for name := range s.dropped {
		delete(s.used, name)
	}
	return err
}

// newPart declares a part with the lowest free number in a name like that of a donor's part.
func (s *splicer) newPart(like, contentType string) string {
	extension := path.Ext(like)
	stem := strings.TrimRight(strings.TrimSuffix(like, extension), "0123456789")
	name := like
	for s.used.has(name) || s.used.has(archive.RelationshipsPart(name)) {
		s.numbers[stem+extension]++
		name = stem + strconv.Itoa(s.numbers[stem+extension]) + extension
	}
	s.used.add(name)
	add(s.types.Root(), "Override", "PartName", "/"+name, "ContentType", contentType)
	return name
}

// donor is a workbook from which parts are brought into the host.
type donor struct {
	*archive.Archive
	types   typeList
	brought map[string]string // the new name of each part, by its old one

	// transfer returns how to write one of its parts. It may leave out links of some kinds.
	transfer func(name string) (part, error)
	leaveOut []string
}

func newDonor(a *archive.Archive) (*donor, error) {
	types, err := parse(a, contentTypesPart)
	if err != nil {
		return nil, err
	}
	return &donor{Archive: a, types: contentTypes(types), brought: map[string]string{}}, nil
}

// copied returns a part of the donor as it is.
func (d *donor) copied(name string) part {
	return part{write: func(w io.Writer) error {
		data, err := d.Read(name)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}}
}

// bring copies a part of a donor, and all that it leads to, and returns its new name.
func (s *splicer) bring(from *donor, old string) (string, error) {
	if name, ok := from.brought[old]; ok {
		return name, nil
	}
	p, err := from.transfer(old)
	if err != nil {
		return "", err
	}
	p.name = s.newPart(old, cmp.Or(from.types.of(old), "application/octet-stream"))
	from.brought[old], s.written = p.name, append(s.written, p)
	links, err := from.Relationships(old)
	if err != nil || len(links) == 0 {
		return p.name, err
	}
	list := etree.NewDocument()
	root := list.CreateElement("Relationships")
	root.CreateAttr("xmlns", "http://schemas.openxmlformats.org/package/2006/relationships")
	for _, link := range links {
		if slices.Contains(from.leaveOut, link.Kind()) {
			continue
		}
		e := add(root, "Relationship", "Id", link.ID, "Type", link.Type, "Target", link.Target)
		if link.External {
			e.CreateAttr("TargetMode", "External")
		} else if from.File(link.Part) != nil { // a shape's link to a cell leads to no part
			target, err := s.bring(from, link.Part)
			if err != nil {
				return "", err
			}
			e.CreateAttr("Target", path.Join(path.Dir(link.Target), path.Base(target)))
		}
	}
	s.rewrite(archive.RelationshipsPart(p.name), list)
	return p.name, nil
}

// declareLinks gives lists of relationships a content type, where the host declares them one by one.
func (s *splicer) declareLinks() error {
	if root := s.types.Root(); contentTypes(s.types).of("new.rels") == "" {
		root.InsertChildAt(0, add(root, "Default", "Extension", "rels", "ContentType", "application/vnd.openxmlformats-package.relationships+xml"))
	}
	return nil
}

func copyAll(w io.Writer, r io.Reader) error {
	_, err := io.Copy(w, r)
	return err
}

// rewrite has a document written as a part, in place of any that has the name.
func (s *splicer) rewrite(name string, doc *etree.Document) {
	s.dropped.add(name)
	s.written = append(s.written, part{name: name, write: func(w io.Writer) error { return serialize(w, doc) }})
}

// link adds a relationship from the workbook to a part, and returns its id.
func (s *splicer) link(kind, part string) string {
	const stem = "rId"
	id := ""
	for id == "" || s.usedLinks[id] {
		s.numbers[stem]++
		id = stem + strconv.Itoa(s.numbers[stem])
	}
	target, relative := strings.CutPrefix(part, path.Dir(s.host.WorkbookPart)+"/")
	if !relative {
		target = "/" + part
	}
	add(s.links.Root(), "Relationship", "Id", id, "Type", relationshipsNamespace+"/"+kind, "Target", target)
	return id
}

// typeList holds the content types of a workbook, by part and by extension.
type typeList map[string]string

func contentTypes(doc *etree.Document) typeList {
	types := typeList{}
	for _, e := range doc.Root().ChildElements() {
		types[partKey(e.SelectAttrValue("PartName", "."+e.SelectAttrValue("Extension", "")))] = e.SelectAttrValue("ContentType", "")
	}
	return types
}

func (t typeList) of(part string) string { return cmp.Or(t[partKey(part)], t[partKey(path.Ext(part))]) }
