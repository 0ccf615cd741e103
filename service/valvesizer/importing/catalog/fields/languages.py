"""The usual headers in Spanish, Italian, Russian and Chinese, as `squeezed` leaves them."""

_MAX = (
    "(?:(?:max|maxima|massima|макс|максимальн(?:ая|ое|ыи)|最大|最高)(?:допустим..|允许)?"
    "|допустим..|允许)"
)
_MIN = "(?:min|minima|мин|минимальная|最低)"
_OF_SERVICE = "(?:detrabajo|deservicio|diesercizio|dilavoro|(?:del)?fluido|(?:рабочеи)?среды)?"
_WORKING = "(?:рабоч(?:ая|ее)|工作|介质|使用)?"
_TEMPERATURE = f"{_WORKING}(?:temperatura|temp|температура|温度)"
_PRESSURE = f"{_WORKING}(?:presion|pressione|давление|压力)"
_DROP = "(?:presiondiferencial|pressionedifferenziale|перепад(?:давлени[яи])?|压差|[δd][pр])"


def _limit(end: str, quantity: str) -> str:
    return f"{end}{quantity}{_OF_SERVICE}|{quantity}(?:{_OF_SERVICE}{end}|{end}{_OF_SERVICE})"


NAMES = {
    "model": "модель|型号|产品型号",
    "type": "tipo(?:devalvula|divalvola|valvola)?|тип(?:клапана)?|类型",
    "name": "serie|наименование|名称|产品名称",
    "id": "referencia|codigo|articulo|codice(?:articolo)?|articolo|артикул|код|订货号|物料号",
    "price": "precio(?:de)?lista|pvp|prezzo(?:di)?listino|цена|单价|价格",
    "characteristic": "caratteristica|(?:расходная|пропускная)?характеристика|流量特性",
    "size": "diametronominale?|(?:условныи|номинальныи)(?:диаметр|проход)|公称通径|公称直径|口径",
    "rated_cv": "额定(?:流量系数)?cv值?",
    "rated_kv": "额定(?:流量系数)?kvs?值?|(?:流量系数|(?:условная)?пропускнаяспособность)kvs"
    "|kvs值|kv[yу]",
    "cv": "(?:流量系数)?cv值?",
    "kv": "(?:流量系数)?kv值?",
    "stroke": "carrera|corsa|ход(?:штока)?|额定行程",
    "pn": "presionnominal|pressionenominale|ру|(?:условное|номинальное)давление|公称压力",
    "body_material": "materiale?(?:del)?(?:cuerpo|corpo)|материалкорпуса|阀体材[质料]",
    "max_pressure": _limit(_MAX, _PRESSURE) + "|рабочеедавление|工作压力",
    "max_pressure_drop": _limit(_MAX, _DROP),
    "close_off": "presiondecierre|pressionedichiusura|关闭压差",
    "min_temperature": _limit(_MIN, _TEMPERATURE),
    "max_temperature": _limit(_MAX, _TEMPERATURE),
    "temperature": f"{_TEMPERATURE}{_OF_SERVICE}(?:范围)?",
}
