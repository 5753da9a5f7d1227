"""The few header words of the main gauging countries' languages, put into English."""

import re
import unicodedata
from functools import lru_cache

from hullwatch.intake.sheet import fold

# Chinese, Japanese and Korean; then Vietnamese, Indonesian, Turkish, Greek, Russian, Polish,
# German, Dutch, Spanish, Portuguese, Italian and French. A * stands for any ending.
_WORDS = {
    "previous": "上次|前次|前回|이전|전회|lần trước|sebelumnya|önceki|προηγούμεν*|предыдущ*|прошл*"
    "|poprzedn*|vorherig*|vorige|anterior|previo|precedente|précédent*",
    "after renewal": "换新后|換新後|修理后|修理後|切替後|新替後|교체 후|수리 후|sau sửa chữa"
    "|после замены|после ремонта|nach erneuerung|nach reparatur",
    "before renewal": "换新前|換新前|修理前|切替前|新替前|교체 전|수리 전|до замены|до ремонта",
    "original": "原始|原厚|原板厚|原寸|建造|设计|設計|元厚|원래|원두께|설계|건조|ban đầu"
    "|nguyên thủy|thiết kế|awal|asli|orijinal|αρχικ*|построечн*|исходн*|первоначальн*|проектн*"
    "|pierwotn*|soll|solldicke|ursprüngl*|originele|oorspronkelijk*|originale|d'origine",
    "gauged": "实测|實測|実測|测量|測量|测厚|計測|測定|今回|本次|측정|계측|실측|đo được|thực đo"
    "|thực tế|số đo|terukur|hasil ukur|ölçülen|ölçüm|μετρη*|замер*|измерен*|фактическ*|остаточн*"
    "|zmierzon*|pomiar|ist|istdicke|gemessen*|messwert|gemeten|medido|medida|medición|medição"
    "|misurat*|rilevat*|mesuré|mesurée",
    "diminution": "蚀耗|蝕耗|腐蚀量|腐蝕量|减薄|減薄|衰耗|減耗|쇠모|마모|감소|hao mòn|mài mòn"
    "|pengurangan|aşınma|azalma|μείωση|φθορά|износ*|ubytek|abrostung|abnahme|afname|disminución"
    "|desgaste|pérdida|diminuição|perda|diminuzione|usure",
    "allowable": "允许|允許|许用|許用|許容|허용|cho phép|izin verilen|επιτρεπ*|допуст*|допуск*"
    "|dopuszczaln*|zulässig*|toelaatba*|admisible|permitid*|admissível|ammissibile|admissible",
    "maximum": "最大|최대|lớn nhất|tối đa|maksimum|μέγιστ*|максимальн*|máxim*",
    "minimum": "最小|최소|nhỏ nhất|tối thiểu|ελάχιστ*|минимальн*|mínim*",
    "mean": "平均|평균|trung bình|ortalama|средн*|mittelwert|promedio",
    "thickness": "厚度|板厚|厚さ|두께|chiều dày|độ dày|tebal|ketebalan|kalınlık|kalınlığı|πάχος"
    "|толщин*|grubość|dicke|dikte|espesor|espessura|spessore|épaisseur",
    "port": "左舷|左|좌현|mạn trái|trái|kiri|iskele|αριστερ*|левый борт|лб|lewa burta|backbord"
    "|bakboord|babor|bombordo|sinistra|bâbord",
    "starboard": "右舷|右|우현|mạn phải|phải|kanan|sancak|δεξι*|правый борт|пб|prawa burta"
    "|steuerbord|stuurboord|estribor|estibordo|boreste|dritta|tribord",
    "component": "构件|構件|部材|名称|名稱|부재|명칭|kết cấu|cơ cấu|komponen|eleman|μέλος|στοιχείο"
    "|элемент*|наименование|bauteil|onderdeel|elemento|miembro|élément",
    "item": "编号|編號|项目|項目|番号|記号|번호|항목|hạng mục|ký hiệu|позиция",
    "number": "序号|序號|stt|sıra no",
    "frame": "肋位|肋骨号|フレーム|늑골|프레임|sườn|gading|posta|νομέας|шпангоут*|wręg|spant"
    "|cuaderna|caverna|ordinata",
    "tank": "舱室|艙室|区画|タンク|탱크|két|tangki|δεξαμενή|танк|цистерна|zbiornik|tanque|citerne",
    "date": "日期|日付|날짜|일자|ngày|tanggal|tarih|ημερομηνία|дата|datum|fecha",
    "remarks": "备注|備註|備考|비고|ghi chú|keterangan|açıklama|παρατηρήσεις|примечани*|uwagi"
    "|bemerkung*|opmerking*|observaciones|observações|remarques",
    "holed": "穿孔|蚀穿|破孔|천공|파공|thủng|berlubang|delinmiş|сквозн*|durchgerostet|perforado",
    "mm": "毫米|мм|χιλ",
}
_WITHOUT_SPACES = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
_ACCENTS = dict.fromkeys(range(0x300, 0x370)) | {ord("đ"): "d", ord("ı"): "i"}


def _unaccented(text: str) -> str:
    bare = unicodedata.normalize("NFD", fold(text)).translate(_ACCENTS)
    return unicodedata.normalize("NFC", bare)


def _pattern(phrase: str) -> str:
    stem = _unaccented(phrase).replace("*", r"[^\W\d_]*")
    return stem if _WITHOUT_SPACES.match(stem) else rf"(?<![^\W_]){stem}(?![^\W\d_])"


_ENGLISH = list(_WORDS)
_FOREIGN = re.compile(
    "|".join(f"({'|'.join(map(_pattern, phrases.split('|')))})" for phrases in _WORDS.values())
)


@lru_cache(maxsize=1 << 16)
def in_english(text: str) -> str:
    """In lower case and without accents. Words that are not known stay as they are."""
    bare = fold(text) if text.isascii() else _unaccented(text)
    return " ".join(_FOREIGN.sub(_translation, bare).split())


def _translation(found: re.Match[str]) -> str:
    return f" {_ENGLISH[(found.lastindex or 1) - 1]} "
