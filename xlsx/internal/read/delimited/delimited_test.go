package delimited

import (
	"bytes"
	"encoding/csv"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

func read(t *testing.T, text string) *File {
	t.Helper()
	f, err := Read([]byte(text), "")
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestSeparatorsAndQuotes(t *testing.T) {
	head := []string{"Order", "Hours", "Due"}
	for text, want := range map[string][][]string{
		"Order,Hours,Due\n007,1.5,9":                            {head, {"007", "1.5", "9"}},
		"Order,Hours,Due\n007,1.5,9\x00":                        {head, {"007", "1.5", "9"}},
		"Order;Hours;Due\r\n1,1;1,5;9,5\r\n2,2;2,5\r\n":         {head, {"1,1", "1,5", "9,5"}, {"2,2", "2,5"}},
		"Order\tHours\tDue\ra, b\t1\t9\r":                       {head, {"a, b", "1", "9"}},
		"\uFEFFsep=:\r\nOrder:Hours:Due\r\na;b:1:9":             {head, {"a;b", "1", "9"}},
		"Plant 1, week 9\n\nOrder|Hours|Due\n---+---\na|1|9\n":  {{"Plant 1, week 9"}, nil, head, nil, {"a", "1", "9"}},
		"Order,Hours,Due\n\"a,\r\n\"\"b\"\"\", \"1\" ,=\"09\"":  {head, {"a,\n\"b\"", "1", "09"}},
		"Order,Hours,Due\n3/4\" pipe,1,9\n\"open,2,9\nc,3,9\n":  {head, {`3/4" pipe`, "1", "9"}, {`"open`, "2", "9"}, {"c", "3", "9"}},
		"Nr;Wer;Wann\n1;Alba, Inc;2,5\n2;Brix, Ltd;3,5\n\x1a":   {{"Nr", "Wer", "Wann"}, {"1", "Alba, Inc", "2,5"}, {"2", "Brix, Ltd", "3,5"}},
		"Order,Hours,Due\n\"A\" grade,1,9\n\"B\" grade,2,9\n\n": {head, {`"A" grade`, "1", "9"}, {`"B" grade`, "2", "9"}, nil},
	} {
		if f := read(t, text); !reflect.DeepEqual(f.Rows, want) || f.Doubts != nil {
			t.Errorf("%q gives %q and %v", text, f.Rows, f.Doubts)
		}
	}
}

func TestRowsThatMayHaveSlippedAreDoubted(t *testing.T) {
	for rows, want := range map[string]string{
		"a,1,9\nb,1,5,9\n":   "4 cells under 3 headers",
		"a,1,\nb,1,5,\n":     "4 cells under 3 headers",
		"a,1,9\n\",1,9\n\",": "one cell of several lines",
		"a,1,9\nb,1":         "ends in the middle",
	} {
		if f := read(t, "Order,Hours,Due\n"+rows); len(f.Doubts) != 1 || f.Doubts[0].Row != 3 || !strings.Contains(f.Doubts[0].What, want) {
			t.Errorf("%q gives %v", rows, f.Doubts)
		}
	}
}

// Whatever encoding/csv writes comes back, also from the workbook by another reader.
func TestCellsSurviveTheRoundTrip(t *testing.T) {
	pieces := []string{"a", "007", " ", `"`, ",", ";", "\t", "\n", "=1+1", "<&>", "_x0041_", "é", "\x0b", "1,5"}
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		want := [][]string{{"Order", "Customer", "Due"}}
		for range 5 {
			row := make([]string, 3)
			for i := range row {
				row[i] = pieces[random.IntN(len(pieces))] + pieces[random.IntN(len(pieces))] + "z"
			}
			want = append(want, row)
		}
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = rune(",;\t|"[seed%4]), seed%3 == 0
		if err := w.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		data, err := read(t, text.String()).Workbook()
		if err != nil {
			t.Fatal(err)
		}
		book, err := excelize.OpenReader(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := book.GetRows(SheetName); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %q, %v; want %q", seed, got, err, want)
		}
	}
}

func TestUTF16(t *testing.T) {
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			text, _ := unicode.UTF16(order, mark).NewEncoder().String("Order\tCustomer\r\n1\t東京 Müller\r\n")
			if got := read(t, text).Rows; !IsTable([]byte(text)) || got[0][0] != "Order" || got[1][1] != "東京 Müller" {
				t.Errorf("got %q", got)
			}
		}
	}
}

var namesIn = map[string][]string{
	"windows-1252": {"Müller", "Muñoz", "São João", "Société Générale", "Crèmerie", "Søren Bjørn", "Größe 5 €", "CAFÉ", "Città", "O’Neil £5", "Åkesson", "Fenêtre"},
	"windows-1250": {"Łódź", "Dvořák", "Wałęsa", "Győr", "Kovač", "Škoda Plzeň", "Gdańsk", "Bălan"},
	"windows-1254": {"Yılmaz", "Çağlar", "Şahin Döküm", "İzmir"},
	"windows-1251": {"Иванов", "ООО Ромашка", "Завод"},
	"windows-1253": {"Παπαδόπουλος", "Αθήνα"},
	"shift_jis":    {"山田製作所", "トヨタ", "株式会社さくら"},
	"gbk":          {"上海机械厂", "张伟", "深圳电子"},
	"big5":         {"台灣精密", "大同公司", "陳志明"},
	"euc-kr":       {"삼성전자", "김철수", "한국정밀"},
	"cp850":        {"Müller", "Köln", "Société"},
	"macintosh":    {"Müller", "Société Köln"},
}

func stored(t *testing.T, name string, customers ...string) []byte {
	e, err := EncodingNamed(name)
	if err != nil {
		t.Fatal(err)
	}
	data, err := e.codec.NewEncoder().Bytes([]byte("Order;Customer\n1;" + strings.Join(customers, "\n1;")))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestACodePageIsToldOrAskedFor(t *testing.T) {
	for name, customers := range namesIn {
		for _, customer := range customers {
			data := stored(t, name, customer)
			if f, err := Read(data, ""); err == nil && f.Rows[1][1] != customer || err != nil && !strings.Contains(err.Error(), "--encoding") {
				t.Errorf("%s in %s gives %v, %v", customer, name, f, err)
			} else if err != nil {
				t.Log(err)
			}
			if f, err := Read(data, name); err != nil || f.Rows[1][1] != customer {
				t.Errorf("%s in %s, which is named, gives %v, %v", customer, name, f, err)
			}
		}
		// Korean is Chinese too, byte for byte, unless a header tells.
		if f, err := Read(stored(t, name, customers...), ""); name != "euc-kr" && (err != nil || f.Encoding.Name != name) {
			t.Errorf("all the names in %s give %v, %v", name, f, err)
		}
	}
}

func TestOtherFilesAreNoTables(t *testing.T) {
	for _, text := range []string{"", "<html><table>", "%PDF-1.7", "PK\x03\x04", "Dear all,\nthe export is made on Fridays.\n"} {
		if IsTable([]byte(text)) {
			t.Errorf("%q is taken for a table", text)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("sep=;\nOrder;Due\n\"a\"\"\";\xfc\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := Read(data, ""); err == nil {
			if _, err := file.Workbook(); err != nil {
				t.Error(err)
			}
		}
	})
}
