"""Header words and the words for hull structure, from the main gauging countries into English."""

import re
import unicodedata
from functools import cache, lru_cache

from hullwatch.intake.sheet import fold

# Chinese, Japanese and Korean; then Vietnamese, Indonesian, Turkish, Greek, Russian, Polish,
# German, Dutch, Spanish, Portuguese, Italian and French. A * stands for any ending.
_HEADER_WORDS = {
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


_HEADER_ENGLISH = list(_HEADER_WORDS)


@cache
def _header_word(is_ascii: bool) -> re.Pattern[str]:
    """One group for each of `_HEADER_ENGLISH`. Text in ASCII is searched for fewer words."""
    word_start = r"(?<![^\W_])"

    def pattern(phrase: str) -> str:
        stem = phrase.replace("*", r"[^\W\d_]*")
        return stem if _WITHOUT_SPACES.match(stem) else rf"{word_start}{stem}(?![^\W\d_])"

    groups = [
        [each for each in _unaccented(phrases).split("|") if each.isascii() or not is_ascii]
        for phrases in _HEADER_WORDS.values()
    ]
    words = "|".join(f"({'|'.join(map(pattern, group)) or '(?!)'})" for group in groups)
    # No word has a digit, and most of a table's text is ids, which this rules out at once.
    return re.compile(rf"{word_start}(?=[a-z]\D\D)(?:{words})" if is_ascii else words)


@lru_cache(maxsize=1 << 16)
def header_in_english(text: str) -> str:
    """In lower case and without accents. Words that are not known stay as they are."""
    bare = fold(text) if text.isascii() else _unaccented(text)
    return " ".join(_header_word(bare.isascii()).sub(_header_translation, bare).split())


def _header_translation(found: re.Match[str]) -> str:
    return f" {_HEADER_ENGLISH[(found.lastindex or 1) - 1]} "


# Spanish, Portuguese, French, German, Turkish, Russian, Vietnamese, Chinese, Japanese and Korean.
_STRUCTURE_WORDS = {
    "forward": "proa|vante|avant|vorn|vorne|baş|нос|носовой|носовая|mũi|trước|前|艏|船首|선수",
    "aft": "popa|ré|arrière|achtern|hinten|kıç|корма|корму|кормовой|кормовая|đuôi|lái|sau|后|後|"
    "艉|船尾|선미",
    "amidships": "cuaderna maestra|sección media|meia nau|milieu|mittschiffs|vasat|мидель|"
    "giữa tàu|舯|船中|船体中央|중앙부",
    "upper": "superior|supérieur|supérieure|oben|oberer|üst|верх|верхний|верхняя|trên|上|상부",
    "mid": "medio|meio|mitte|orta|середина|средний|средняя|giữa|中部|중부",
    "lower": "inferior|inférieur|inférieure|unten|unterer|alt|низ|нижний|нижняя|dưới|下|하부",
    "centre": "merkez|中心|중심",
    "inboard": "hacia crujía|内侧|内側|내측",
    "below": "bajo|debajo|abaixo|sous|unter|altı|ниже|以下|下方",
    "deck": "cubierta|convés|pont|hauptdeck|güverte|палуба|палубы|палубный|boong|上甲板|甲板|"
    "상갑판|갑판",
    "stringer plate": "trancanil|trincaniz|gouttière|палубный стрингер|mép boong|甲板边板",
    "sheer strake": "cinta|cintado|carreau|scheergang|şiyer|ширстрек|mép mạn|舷顶列板|현측후판",
    "keel": "quilla|quilha|quille|kiel|omurga|киль|ky|龙骨|キール|용골",
    "bilge": "pantoque|bojo|bouchain|kimm|скула|hông|舭|ビルジ|빌지",
    "bottom": "fondo|fundo|fond|boden|dip|днище|днища|днищевой|đáy|船底|선저",
    "double bottom": "doble fondo|duplo fundo|double fond|doppelboden|đáy đôi|双层底|二重底|이중저",
    "inner bottom": "innenboden|второе дно|đáy trong|đáy trên|内底|내저",
    "side shell": "costado|muraille|außenhaut|borda|борт|борта|mạn|舷侧|船側|선측",
    "hopper": "tolva|底边舱|ホッパー|호퍼",
    "topside": "顶边舱|トップサイド|톱사이드",
    "bulkhead": "mamparo|antepara|cloison|schott|perde|переборка|переборки|vách|横舱壁|舱壁|隔壁|"
    "격벽",
    "stool": "polín|taburete|bệ vách|壁墩|墩|凳|スツール|스툴",
    "shedder": "卸货板|シェダー|쉐더",
    "coaming": "brazola|braçola|hiloire|süll|lukensüll|mezarna|комингс|комингса|thành quây|围板|"
    "コーミング|코밍",
    "cover": "tapa|tampa|lukendeckel|kapak|крышка|nắp|舱口盖|舱盖|カバー|커버",
    "hatch": "escotilla|escotilha|écoutille|luke|люк|люка|miệng hầm|舱口|ハッチ|해치",
    "floor": "varenga|hastilha|varangue|bodenwrange|döşek|флор|đà ngang|肋板|フロア|늑판",
    "girder": "vagra|eslora|longarina|carlingue|längsträger|tülani|карлингс|sống|纵桁|桁|"
    "ガーダー|거더",
    "longitudinal": "lisse|längsspant|boyuna|продольная балка|dầm dọc|nẹp dọc|纵骨|ロンジ|종늑골",
    "transverse": "bulárcama|transversal|porque|rahmenspant|enine|рамный шпангоут|sườn khỏe|"
    "强框架|トランス",
    "stiffener": "refuerzo|reforço|raidisseur|steife|ребро|nẹp|扶强材|加强筋|防撓材|보강재",
    "bracket": "cartela|consola|cartabón|borboleta|gousset|knieblech|braket|кница|mã|肘板|"
    "ブラケット|브래킷",
    "stay": "barraganete|контрфорс|撑板|ステー|스테이",
    "plate": "plancha|chapa|tôle|platte|sac|лист|обшивка|настил|tôn|板|판",
    "strake": "traca|fiada|virure|gang|пояс|dải|列板",
    "frame": "cuaderna|caverna|couple|spant|posta|шпангоут|sườn|肋位|肋骨|フレーム|프레임",
    "hold": "bodega|porão|cale|laderaum|ambar|трюм|трюма|hầm hàng|货舱|貨物倉|ホールド|화물창",
    "ballast": "lastre|lastro|ballasttank|balast|балластный|dằn|压载水舱|压载舱|バラスト|"
    "평형수|밸러스트",
    "tank": "tanque|citerne|tankı|танк|két|タンク|탱크",
    "no": "número|numéro|số|第|号|番|번",
}
_STRUCTURE_ENGLISH = {
    fold(word): term for term, said in _STRUCTURE_WORDS.items() for word in said.split("|")
}
# Chinese, Japanese and Korean run their words together.
_UNSPACED = [word for word in _STRUCTURE_ENGLISH if word >= "\u3000"]
_PHRASES = [word for word in _STRUCTURE_ENGLISH if " " in word]
_STRUCTURE_WORD = re.compile(
    "|".join(
        (
            *sorted(_UNSPACED, key=len, reverse=True),
            rf"(?:{'|'.join(_PHRASES)})\b",
            r"[^\W\d_\u3000-\uffff]+",
        )
    )
)


def structure_in_english(text: str) -> str:
    """Word for word and folded. What the glossary lacks stays as it is."""
    return _STRUCTURE_WORD.sub(_structure_translation, fold(text))


def _structure_translation(word: re.Match[str]) -> str:
    return f" {_STRUCTURE_ENGLISH[word[0]]} " if word[0] in _STRUCTURE_ENGLISH else word[0]
