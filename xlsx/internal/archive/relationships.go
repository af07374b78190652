package archive

import (
	"net/url"
	"path"
	"strings"
)

// Relationship is a link from one part to another, or to something outside.
type Relationship struct {
	ID       string
	Type     string // the whole URI
	Target   string // as written
	External bool
	Part     string // the name of the target in the zip; empty if External
}

// Kind returns the end of the type, such as "worksheet" or "styles", which is
// the same in Strict files.
func (r Relationship) Kind() string { return path.Base(r.Type) }

// RelationshipsPart returns the name of the part that holds the relationships
// of part. The empty name stands for the package itself.
func RelationshipsPart(part string) string {
	folder, name := path.Split(part)
	return folder + "_rels/" + name + ".rels"
}

// Relationships returns the links that start at part; none if it has no list of them.
func (a *Archive) Relationships(part string) ([]Relationship, error) {
	name := RelationshipsPart(part)
	if a.File(name) == nil {
		return nil, nil
	}
	var list struct {
		Items []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
			Mode   string `xml:"TargetMode,attr"`
		} `xml:"Relationship"`
	}
	if err := Decode(a, name, &list); err != nil {
		return nil, err
	}
	links := make([]Relationship, len(list.Items))
	for i, item := range list.Items {
		links[i] = Relationship{ID: item.ID, Type: item.Type, Target: item.Target, External: item.Mode == "External"}
		if !links[i].External {
			links[i].Part = a.resolve(part, item.Target)
		}
	}
	return links, nil
}

// Related returns the parts of one kind that part links to.
func (a *Archive) Related(part, kind string) ([]string, error) {
	links, err := a.Relationships(part)
	var parts []string
	for _, link := range links {
		if link.Kind() == kind && !link.External {
			parts = append(parts, link.Part)
		}
	}
	return parts, err
}

func (a *Archive) resolve(from, target string) string {
	target = strings.ReplaceAll(target, `\`, "/")
	if !strings.HasPrefix(target, "/") {
		target = path.Join("/", path.Dir(from), target)
	}
	name := strings.TrimPrefix(path.Clean(target), "/")
	f := a.File(name)
	if plain, err := url.PathUnescape(name); f == nil && err == nil {
		f = a.File(plain)
	}
	if f != nil {
		return strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "/")
	}
	return name
}
