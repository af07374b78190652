package value

import (
	"slices"
	"strings"
)

// currencies holds, for each sign or word, the ISO codes it can stand for.
var currencies = func() map[string][]string {
	codes := map[string][]string{}
	for code, signs := range map[string]string{
		"EUR": "€ euro euros", "GBP": "£", "CHF": "fr sfr", "USD": "$ us$ dollar dollars", "CAD": "$ c$ ca$", "AUD": "$ a$ au$",
		"NZD": "$ nz$", "SGD": "$ s$", "HKD": "$ hk$", "TWD": "$ nt$", "MXN": "$ mx$", "ARS": "$", "CLP": "$", "COP": "$", "BRL": "r$",
		"CNY": "¥ 元 rmb 人民币", "JPY": "¥ 円", "KRW": "₩ " + Fold("원"), "INR": "₹ rs", "PKR": "rs", "SEK": "kr", "NOK": "kr", "DKK": "kr", "ISK": "kr",
		"PLN": "zl", "CZK": "kc", "HUF": "ft", "RON": "lei", "BGN": "лв", "TRY": "₺ tl", "RUB": "₽", "UAH": "₴", "ILS": "₪", "ZAR": "r",
		"THB": "฿", "VND": "₫", "IDR": "rp", "MYR": "rm", "PHP": "₱", "NGN": "₦", "PEN": "s/",
		"AED": "", "SAR": "", "QAR": "", "EGP": "", "MAD": "", "TND": "", "KES": "", "RSD": "", "BDT": "", "IRR": "",
	} {
		for sign := range strings.FieldsSeq(signs + " " + strings.ToLower(code)) {
			codes[sign] = append(codes[sign], code)
		}
	}
	return codes
}()

func currencyCodes(label string) []string { return currencies[strings.TrimSuffix(Fold(label), ".")] }

// IsCurrency reports whether label is the sign, code or name of a currency.
func IsCurrency(label string) bool { return currencyCodes(label) != nil }

// CurrencyName returns how to show a currency: by its code if label is a word
// for just one, such as "euros", and else as it is.
func CurrencyName(label string) string {
	if codes := currencyCodes(label); len(codes) == 1 && isASCII(label) && Key(label) == Fold(label) {
		return codes[0]
	}
	if strings.HasSuffix(label, "$") {
		return strings.ToUpper(label)
	}
	return label
}

// SameCurrency reports whether two labels can mean one currency, as "$" and "CAD" can.
func SameCurrency(a, b string) bool {
	others := currencyCodes(b)
	return Fold(a) == Fold(b) || slices.ContainsFunc(currencyCodes(a), func(code string) bool { return slices.Contains(others, code) })
}
