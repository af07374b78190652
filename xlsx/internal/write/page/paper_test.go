package page

import "testing"

func TestPaperFollowsTheFirstSheetThatNamesOne(t *testing.T) {
	sheets := []*Sheet{{Name: "Result", Paper: Letter}, {Name: "Silent"}, {Name: "Orders", Paper: A4}, {Name: "Other", Paper: Letter}}
	host, err := Render(t.Context(), sheets, false)
	if err != nil {
		t.Fatal(err)
	}
	if got := PaperOf(host, func(sheet string) bool { return sheet == "Result" }); got != A4 {
		t.Errorf("got the paper %d", got)
	}
}

func TestPaperAsOtherProgramsWriteIt(t *testing.T) {
	for setup, want := range map[string]Paper{
		`<pageSetup orientation="portrait" r:id="rId1"/>`: Letter,
		`<pageSetup orientation="portrait"/>`:             AnyPaper,
		`<x:pageSetup scale="80" paperSize='8'/>`:         A4,
		`<pageSetup paperSize="5"/>`:                      Letter,
		`<pageSetup paperSize="20"/>`:                     AnyPaper, // an envelope
		`<pageMargins left="1"/>`:                         AnyPaper,
	} {
		if got := paperIn([]byte(setup)); got != want {
			t.Errorf("%s: got %d, want %d", setup, got, want)
		}
	}
}
