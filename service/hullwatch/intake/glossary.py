"""The words for hull structure in the languages of the main gauging countries."""

import re

from hullwatch.intake.sheet import fold

# Spanish, Portuguese, French, German, Turkish, Russian, Vietnamese, Chinese, Japanese and Korean.
_GLOSSARY = {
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
_ENGLISH = {fold(word): term for term, said in _GLOSSARY.items() for word in said.split("|")}
# Chinese, Japanese and Korean run their words together.
_UNSPACED = [word for word in _ENGLISH if word >= "\u3000"]
_PHRASES = [word for word in _ENGLISH if " " in word]
_WORD = re.compile(
    "|".join(
        (
            *sorted(_UNSPACED, key=len, reverse=True),
            rf"(?:{'|'.join(_PHRASES)})\b",
            r"[^\W\d_\u3000-\uffff]+",
        )
    )
)


def in_english(text: str) -> str:
    """Word for word and folded. What the glossary lacks stays as it is."""
    return _WORD.sub(_translated, fold(text))


def _translated(word: re.Match[str]) -> str:
    return f" {_ENGLISH[word[0]]} " if word[0] in _ENGLISH else word[0]
