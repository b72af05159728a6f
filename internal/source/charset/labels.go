package charset

// x/text's htmlindex has these labels too, but it links package language, whose initialisation would add about
// 50 µs to every start of query.

// labels has, on each line, the name of a codec and then its other labels in the WHATWG Encoding
// Standard, as squeeze leaves them. Those that the standard gives to no real encoding are left out.
const labels = `
utf-8 unicode11utf8 unicode20utf8 xunicode20utf8
ibm-code-page-866 866 cp866 csibm866
iso-8859-2 csisolatin2 isoir101 iso88592:1987 l2 latin2
iso-8859-3 csisolatin3 isoir109 iso88593:1988 l3 latin3
iso-8859-4 csisolatin4 isoir110 iso88594:1988 l4 latin4
iso-8859-5 csisolatincyrillic cyrillic isoir144 iso88595:1988
iso-8859-6 arabic asmo708 csiso88596e csiso88596i csisolatinarabic ecma114 iso88596e iso88596i isoir127 iso88596:1987
iso-8859-7 csisolatingreek ecma118 elot928 greek greek8 isoir126 iso88597:1987 suneugreek
iso-8859-8 csiso88598e csisolatinhebrew hebrew iso88598e isoir138 iso88598:1988 visual
iso-8859-8 csiso88598i logical iso88598i
iso-8859-10 csisolatin6 isoir157 l6 latin6
iso-8859-15 csisolatin9 l9
koi8-r cskoi8r koi koi8
koi8-u koi8ru
macintosh csmacintosh mac xmacroman
windows-874 dos874 iso885911 tis620
windows-1250 cp1250 xcp1250
windows-1251 cp1251 xcp1251
windows-1252 ansix3.41968 ascii cp1252 cp819 csisolatin1 ibm819 iso88591 isoir100 iso88591:1987 l1 latin1 usascii xcp1252
windows-1253 cp1253 xcp1253
windows-1254 cp1254 csisolatin5 iso88599 isoir148 iso88599:1989 l5 latin5 xcp1254
windows-1255 cp1255 xcp1255
windows-1256 cp1256 xcp1256
windows-1257 cp1257 xcp1257
windows-1258 cp1258 xcp1258
x-mac-cyrillic xmacukrainian
gb18030 chinese csgb2312 csiso58gb231280 gb2312 gb231280 isoir58 xgbk
big5 big5hkscs cnbig5 csbig5 xxbig5
euc-jp cseucpkdfmtjapanese xeucjp
iso-2022-jp csiso2022jp
shift_jis csshiftjis ms932 mskanji sjis windows31j xsjis
euc-kr cseuckr csksc56011987 isoir149 korean ksc56011987 ksc56011989 ksc5601 windows949
utf-16be unicodefffe
utf-16le csunicode iso10646ucs2 ucs2 unicode unicodefeff utf16
`
