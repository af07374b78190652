package digest

import (
	"crypto/sha256"
	"encoding/xml"
	"strings"
	"testing"
)

func TestCells(t *testing.T) {
	sum := func(rows string) string {
		c := cells{texts: []string{"Acme"}, sum: sha256.New(), shared: map[string]string{}}
		for d := xml.NewDecoder(strings.NewReader(rows)); ; {
			token, err := d.RawToken()
			if err != nil {
				return string(c.sum.Sum(nil))
			}
			c.token(token)
		}
	}
	row := func(cells string) string { return `<row r="1">` + cells + `</row>` }
	for _, c := range []struct {
		what, a, b string
		same       bool
	}{
		{"shared and inline text", `<c t="s"><v>0</v></c>`, `<c r="A1" s="4" t="inlineStr"><is><r><t>Ac</t></r><r><t>me</t></r><rPh><t>x</t></rPh></is></c>`, true},
		{"last digits", `<c><v>1.1000000000000001</v></c>`, `<c t="n"><v>1.1</v></c><c s="3"/>`, true},
		{"yes as a formula", `<c t="b"><v>1</v></c>`, `<c t="b"><f>TRUE()</f><v>1</v></c>`, true},
		{"another day", `<c><f>TODAY()</f><v>1</v></c>`, `<c><f>TODAY()</f><v>2</v></c>`, true},
		{"filled formula", `<c><f t="shared" si="0">LOG10(A2)*$C$1&amp;"B2"</f></c><c><f t="shared" si="0"/></c>`,
			`<c><f>LOG10(A2) * $C$1&amp;"B2"</f></c><c><f>LOG10(B2)*$C$1&amp;"B2"</f></c>`, true},
		{"a minute later", `<c><v>46083.5</v></c>`, `<c><v>46083.5007</v></c>`, false},
		{"moved", `<c r="A1"><v>1</v></c>`, `<c r="B1"><v>1</v></c>`, false},
		{"other reference", `<c><f>A2</f><v>1</v></c>`, `<c><f>A3</f><v>1</v></c>`, false},
		{"other text", `<c t="s"><v>0</v></c>`, `<c t="inlineStr"><is><t>Acne</t></is></c>`, false},
	} {
		if same := sum(row(c.a)) == sum(row(c.b)); same != c.same {
			t.Errorf("%s: the digests are the same: %v", c.what, same)
		}
	}
}
