"""The words that fluid names are made of, a table a language.

A row is `meaning: word, word`. A meaning is a name from /v1/fluids, a `Role` of
`lexicon`, or several joined by `+`. A word that ends in `*` takes its language's endings.
Case, accents, spaces, hyphens and dots do not matter, but a word in capitals is never part of a
compound. A word that can make a fluid into another (sour, heavy, rich, waste) must stay out.
"""

from typing import NamedTuple


class Language(NamedTuple):
    table: str
    endings: tuple[str, ...] = ()
    compounds: bool = False  # its words run together: Kühlwasser


# Formulas and abbreviations that any language uses.
_SHARED = """
h2o: H2O, H20
carbon dioxide: C02
nitrogen + liquid: LIN, LN2
nitrogen + gas: GAN, GN2
oxygen + liquid: LOX, LO2
oxygen + gas: GOX, GO2
hydrogen + liquid: LH2
hydrogen + gas: GH2
argon + liquid: LAR
argon + gas: GAR
helium + liquid: LHE
helium + gas: GHE
carbon dioxide + liquid: LCO2
ammonia + liquid: LNH3
natural gas: CNG
vinyl chloride: VCM
dichloroethane: EDC
ethylene: C2=
propylene: C3=
isohexane: IC6
neopentane: NEO-C5
any: HP, MP, LP, IP, LLP, HHP, VHP, VLP
water_kind: DM, DI, RO, demin
mixed: +, &
"""

_ENGLISH = """
water: water, CW, CWS, CWR, CHW, CHWS, CHWR, CCW, DMW, DIW, UPW, WFI, WTR
water + hot: BFW, HW, HWS, HWR, DHW, HHW, HHWS, HHWR, LTHW, MTHW, HTHW, LPHW, MPHW, HPHW
steam: steam, STM, HPS, MPS, LPS, water vapour
air: air, IA, CDA, comp. air, vent air, exhaust air
steam + condensate: condensate return, return condensate, boiler condensate, condensed steam
natural gas: sales gas, sale gas, pipeline gas, pipeline quality gas, mains gas, grid gas
natural gas: piped natural gas, sweet natural gas, natural gas fuel, fuel gas (natural gas)
propylene glycol: glycol (propylene)
ethylene glycol: glycol (ethylene)
ethylene glycol: ethanediol, 1.2-ethanediol, ethane-1.2-diol
n-butane: normal butane
n-pentane: normal pentane
n-hexane: normal hexane
n-heptane: normal heptane
isobutane: 2-methylpropane
isobutene: isobutylene
1-butene: butene-1, 1-butylene
vinyl chloride: vinyl chloride monomer
dichloroethane: ethylene dichloride
carbonyl sulfide: carbonyl sulphide
o-xylene: ortho-xylene
m-xylene: meta-xylene
p-xylene: para-xylene
heavy water: deuterium oxide
liquid: liquid, LIQ, liquefied, liquified, liquid phase
gas: gas, gaseous, gas phase
vapor: vapour, VAP, vaporised, vaporized, vapourised, vapour phase, vapor phase
saturated: saturated, SAT, SATD, boiling
superheated: superheated, superheat, SH, SUPHTD
wet: wet, moist, humid
dry: dry, dried, anhydrous, ANH, ANHYD
hot: hot, warm, heated, preheated, high temperature, high temp, medium temperature, HT, subcooled
hot: supercritical, dense phase
cold: cold, chilled, cool, cooled, refrigerated, cryogenic, low temperature, low temp, LT
hot_water: boiler, heating, district heating, deaerated, blowdown, jacket, tempered, reheat
hot_steam: main, live, reheat, reheated, desuperheated, extraction, bleed, turbine
feed: feed
condensate: condensate, condensed
sea: sea, ocean
any: pure, high purity, ultrapure, clean, compressed, pressurised, pressurized, supply, return
any: high pressure, medium pressure, low pressure, intermediate pressure, very high pressure
any: refrigerant, industrial, technical, medical, food grade, filtered, fresh, bulk
use: process, make-up, injection, product, storage, transfer
utility: plant, utility, service, instrument, INST, INSTR, cooling, seal, sealing, purge, purging
utility: blanket, blanketing, flushing, flush, wash, spray, quench, dilution, atomising, atomizing
utility: motive, stripping, tracing, auxiliary, AUX, header, system, circulating, circulation
utility: recirculating, recirculation, inlet, outlet, test, control, primary, secondary, flow
utility: combustion, breathing, shop, starting, ambient, atmospheric, oil-free, aeration, sterile
utility: conveying, inert, inerting, culinary, gland, sootblowing, export, import, padding
water_kind: potable, drinking, raw, fire, firefighting, tap, city, town, mains, municipal, domestic
water_kind: demineralised, demineralized, deionised, deionized, distilled, purified, treated
water_kind: soft, softened, hard, well, river, lake, ground, rain, surface, bore, borehole, ice
water_kind: condenser, chiller, tower, closed loop, closed, loop, irrigation, sprinkler, backwash
water_kind: rinse, clarified, polished, desalinated, reverse osmosis, desuperheating, clear, plain
water_kind: desuperheater, attemperation, attemperator, attemperating, hydrant, deluge
water_kind: pool, swimming pool
steam_kind: flash, exhaust
glycol: glycol, antifreeze, inhibited
brine: brine
mixed: solution, SOLN, SOL, aqueous, AQ, mixture, mix, in, and, with
link: of, for
"""

_GERMAN = """
water: Wasser
steam: Wasserdampf
steam_or_vapor: Dampf
air: Luft
natural gas: Erdgas, Erdgas H
heavy water: Schwerwasser, schweres Wasser
seawater: Meerwasser, Salzwasser
nitrogen: Stickstoff
oxygen: Sauerstoff
hydrogen: Wasserstoff
carbon dioxide: Kohlendioxid, Kohlenstoffdioxid, Kohlendioxyd
carbon monoxide: Kohlenmonoxid, Kohlenstoffmonoxid
ammonia: Ammoniak
chlorine: Chlor
hydrogen chloride: Chlorwasserstoff
hydrogen sulfide: Schwefelwasserstoff
sulfur dioxide: Schwefeldioxid
nitrous oxide: Lachgas
argon: Argon
helium: Helium
methane: Methan
ethane: Ethan
propane: Propan
n-butane: Butan, n-Butan
isobutane: Isobutan
n-pentane: Pentan, n-Pentan
n-hexane: Hexan, n-Hexan
n-heptane: Heptan, n-Heptan
ethylene: Ethylen, Ethen
propylene: Propylen, Propen
methanol: Methanol
ethanol: Ethanol, Äthanol
acetone: Aceton
benzene: Benzol
toluene: Toluol
ethylene glycol: Ethylenglykol, Ethylenglycol, Monoethylenglykol
propylene glycol: Propylenglykol, Propylenglycol
calcium chloride brine: Calciumchlorid, Kalziumchlorid
sodium chloride brine: Natriumchlorid, Kochsalz
water + water_kind: Deionat
liquid: flüssig*, verflüssigt*
gas: Gas, gasförmig*
saturated: Satt, gesättigt*, siedend*
superheated: überhitzt*
wet: nass*, feucht*
dry: trocken*, wasserfrei*
hot: heiß*, warm*
cold: kalt*, tiefkalt*, gekühlt*
hot_water: Heiz, Heizungs, Kessel, Fernwärme, Fernheiz
hot_steam: Frisch, Anzapf, Entnahme
feed: Speise
condensate: Kondensat, Kondens
any: rein*, Reinst, Druck, Press, Hochdruck, Mitteldruck, Niederdruck, HD, MD, ND, Kältemittel
any: Vorlauf, Rücklauf, VL, RL
use: Prozess, Zusatz, Einspritz
utility: Kühl, Betriebs, Instrumenten, Steuer, Sperr, Spül, Verbrennungs, Werks, Arbeits, Hilfs
water_kind: Trink, Roh, Brauch, Lösch, Feuerlösch, Leitungs, Stadt, Brunnen, Fluss, Grund, Regen
water_kind: Eis, Weich, Kühlturm, VE, vollentsalzt*, entsalzt*, enthärtet*, destilliert*
water_kind: demineralisiert*
glycol: Glykol
brine: Sole
mixed: Lösung, Gemisch, wässrig*, mit, und
"""

_FRENCH = """
water: eau
water + hot: ECS
steam: vapeur d'eau
steam_or_vapor: vapeur
air: air
natural gas: gaz naturel
heavy water: eau lourde
nitrogen: azote
oxygen: oxygène
hydrogen: hydrogène
carbon dioxide: dioxyde de carbone, gaz carbonique, anhydride carbonique
carbon monoxide: monoxyde de carbone
ammonia: ammoniac
chlorine: chlore
hydrogen chloride: chlorure d'hydrogène
hydrogen sulfide: sulfure d'hydrogène, hydrogène sulfuré
sulfur dioxide: dioxyde de soufre
ethylene glycol: monoéthylène glycol
calcium chloride brine: chlorure de calcium
sodium chloride brine: chlorure de sodium
liquid: liquide, liquéfié*
gas: gaz, gazeux
saturated: saturé*
superheated: surchauffé*
wet: humide
dry: sec, sèche, anhydre
hot: chaud*
cold: froid*, glacé*, réfrigéré*
hot_water: chaudière*, chauffage
hot_steam: vive
feed: alimentaire, alimentation
condensate: condensat*
sea: mer
any: pur*, comprimé*, haute pression, moyenne pression, basse pression, BP, industriel, filtré*
any: industrielle, retour
use: procédé, appoint
utility: refroidissement, instrument*, instrumentation, service, lavage, combustion
water_kind: potable, brute, incendie, ville, déminéralisée, déminée, adoucie, distillée, osmosée
water_kind: douce, sanitaire, traitée, purifiée, rivière, puits, forage, désurchauffe
glycol: glycol, glycolée
brine: saumure
mixed: solution, mélange, aqueuse, et, avec
link: de, d, du, la
"""

_SPANISH = """
water: agua
water + hot: ACS
steam: vapor de agua
steam_or_vapor: vapor
air: aire
natural gas: gas natural
heavy water: agua pesada
nitrogen: nitrógeno
oxygen: oxígeno
hydrogen: hidrógeno
helium: helio
carbon dioxide: dióxido de carbono, anhídrido carbónico, gas carbónico
carbon monoxide: monóxido de carbono
ammonia: amoníaco
chlorine: cloro
hydrogen chloride: cloruro de hidrógeno
hydrogen sulfide: sulfuro de hidrógeno
sulfur dioxide: dióxido de azufre
methane: metano
ethane: etano
propane: propano
n-butane: butano, n-butano
isobutane: isobutano
n-pentane: pentano
n-hexane: hexano
ethylene: etileno
propylene: propileno
methanol: metanol
ethanol: etanol
acetone: acetona
benzene: benceno
toluene: tolueno
ethylene glycol: etilenglicol, monoetilenglicol
propylene glycol: propilenglicol
calcium chloride brine: cloruro de calcio
sodium chloride brine: cloruro de sodio
liquid: líquid*, licuad*
gas: gas, gaseoso
saturated: saturad*
superheated: sobrecalentad*, recalentad*
wet: húmed*
dry: sec*, anhidr*
hot: caliente
cold: frí*, helad*, enfriad*, refrigerad*
hot_water: caldera, calderas, calefacción
hot_steam: vivo, principal
feed: alimentación
condensate: condensad*
sea: mar, marina
any: pur*, comprimid*, alta presión, media presión, baja presión, alta, media, baja, industrial
any: filtrad*, retorno, suministro, AP
use: proceso, reposición
utility: enfriamiento, refrigeración, instrumentos, instrumentación, servicio, servicios, planta
utility: lavado, combustión, sello
water_kind: potable, cruda, bruta, contra incendios, contra incendio, incendios, desmineralizada
water_kind: desionizada, destilada, tratada, dulce, blanda, suavizada, pozo, río, red, torre
water_kind: sanitaria
glycol: glicol, glicolada
brine: salmuera
mixed: solución, mezcla, acuosa, y, con, en
link: de, del, para
"""

_PORTUGUESE = """
water: água
steam: vapor de água, vapor d'água
steam_or_vapor: vapor
natural gas: gás natural
nitrogen: nitrogênio, azoto
oxygen: oxigênio
hydrogen: hidrogênio
argon: argônio
helium: hélio
carbon dioxide: dióxido de carbono, gás carbônico
ammonia: amônia, amoníaco
chlorine: cloro
hydrogen sulfide: sulfeto de hidrogênio, gás sulfídrico
sulfur dioxide: dióxido de enxofre
ethylene: eteno
propylene: propeno
benzene: benzeno
ethylene glycol: etilenoglicol, monoetilenoglicol
propylene glycol: propilenoglicol
calcium chloride brine: cloreto de cálcio
sodium chloride brine: cloreto de sódio
liquid: líquid*, liquefeit*
gas: gás, gasos*
saturated: saturad*
superheated: superaquecid*, sobreaquecid*
wet: úmid*, húmid*
dry: sec*, anidr*
hot: quente
cold: fri*, gelad*
hot_water: caldeira, caldeiras, aquecimento
hot_steam: vivo, principal
feed: alimentação
condensate: condensad*
sea: mar
any: pur*, comprimid*, alta pressão, média pressão, baixa pressão, alta, média, baixa, industrial
any: filtrad*, retorno
use: processo, reposição
utility: resfriamento, arrefecimento, refrigeração, instrumento, instrumentos, instrumentação
utility: serviço, lavagem, combustão, selagem, planta
water_kind: potável, bruta, incêndio, desmineralizada, deionizada, destilada, tratada, doce
water_kind: abrandada, clarificada, poço, rio, torre
glycol: glicol, glicolada
brine: salmoura
mixed: solução, mistura, aquosa, com, em
link: de, do, da, para
"""

_ITALIAN = """
water: acqua
steam: vapore acqueo, vapore d'acqua, vapor d'acqua
steam_or_vapor: vapore
air: aria
natural gas: gas naturale
nitrogen: azoto
oxygen: ossigeno
hydrogen: idrogeno
helium: elio
carbon dioxide: anidride carbonica, biossido di carbonio, diossido di carbonio
carbon monoxide: monossido di carbonio
ammonia: ammoniaca
chlorine: cloro
hydrogen sulfide: idrogeno solforato, solfuro di idrogeno
sulfur dioxide: anidride solforosa
ethylene: etilene
propylene: propilene
methanol: metanolo
ethanol: etanolo
ethylene glycol: glicole etilenico, glicole monoetilenico
propylene glycol: glicole propilenico
calcium chloride brine: cloruro di calcio
sodium chloride brine: cloruro di sodio
liquid: liquid*, liquefatt*
gas: gas, gassos*
saturated: satur*
superheated: surriscaldat*
wet: umid*
dry: secc*, anidr*
hot: cald*
cold: fredd*, refrigerat*, gelid*
hot_water: caldaia, riscaldamento, teleriscaldamento
hot_steam: vivo, principale
feed: alimento, alimentazione
condensate: condensa, condensato
sea: mare, marina
any: pur*, compress*, alta pressione, media pressione, bassa pressione, industriale, filtrat*
any: mandata, ritorno
use: processo, reintegro
utility: raffreddamento, strumenti, strumentale, servizio, servizi, lavaggio, comburente
water_kind: potabile, grezza, antincendio, demineralizzata, demi, addolcita, distillata, dolce
water_kind: osmotizzata, trattata, pozzo, fiume, rete, torre, sanitaria
glycol: glicole, glicolata
brine: salamoia
mixed: soluzione, miscela, acquosa, con
link: di, del, per
"""

_DUTCH = """
water: water
steam: stoom, waterdamp
air: lucht
natural gas: aardgas
seawater: zeewater, zout water
heavy water: zwaar water
nitrogen: stikstof
oxygen: zuurstof
hydrogen: waterstof
carbon dioxide: kooldioxide, koolstofdioxide, koolzuurgas
carbon monoxide: koolmonoxide, koolstofmonoxide
ammonia: ammoniak
chlorine: chloor
hydrogen sulfide: waterstofsulfide, zwavelwaterstof
sulfur dioxide: zwaveldioxide
methane: methaan
ethane: ethaan
propane: propaan
n-butane: butaan
ethylene: etheen, ethyleen
propylene: propeen, propyleen
benzene: benzeen
toluene: tolueen
ethylene glycol: ethyleenglycol, monoethyleenglycol
propylene glycol: propyleenglycol
liquid: vloeibaar, vloeibare
gas: gas, gasvormig*
vapor: damp
saturated: verzadigd*
superheated: oververhit, oververhitte
wet: natte
dry: droog, droge, watervrij*
hot: heet, hete, warm*
cold: koud*, gekoeld*
hot_water: ketel, verwarmings, CV
hot_steam: verse
feed: voeding, voedings
condensate: condensaat, condens
any: zuiver*, pers, hoge druk, lage druk, middendruk, HD, LD, aanvoer, retour
use: proces, suppletie
utility: koel, instrumenten, werk, stuur, spoel, verbrandings, bedrijfs
water_kind: drink, leiding, blus, bron, grond, regen, ruw*, demi, onthard*, ijs, zoet, tap
water_kind: gedemineraliseerd*
glycol: glycol
brine: pekel
mixed: oplossing, mengsel, met, en
"""

_TURKISH = """
water: su, suyu
steam: su buharı
steam_or_vapor: buhar, buharı
air: hava, havası
natural gas: doğal gaz, doğal gazı
heavy water: ağır su
nitrogen: azot, nitrojen
oxygen: oksijen
hydrogen: hidrojen
helium: helyum
carbon dioxide: karbondioksit
carbon monoxide: karbonmonoksit
ammonia: amonyak
chlorine: klor
hydrogen sulfide: hidrojen sülfür
sulfur dioxide: kükürt dioksit
methane: metan
ethane: etan
ethylene: etilen
propylene: propilen
ethylene glycol: etilen glikol, monoetilen glikol
propylene glycol: propilen glikol
calcium chloride brine: kalsiyum klorür
sodium chloride brine: sodyum klorür
liquid: sıvı, sıvılaştırılmış
gas: gaz, gazı
saturated: doymuş, doygun
superheated: kızgın
wet: ıslak, yaş
dry: kuru, susuz
hot: sıcak, kaynar
cold: soğuk, soğutulmuş
hot_water: kazan, ısıtma, kalorifer
hot_steam: ana
feed: besi, besleme
condensate: kondens, kondensat, kondensi
sea: deniz
any: saf, basınçlı, yüksek basınç, yüksek basınçlı, orta basınç, alçak basınç, düşük basınç
any: orta basınçlı, alçak basınçlı, düşük basınçlı, temiz
use: proses
utility: soğutma, enstrüman, servis, yıkama, yanma
water_kind: içme, ham, yangın, şebeke, kullanma, kullanım, demineralize, yumuşak, kuyu, kule, tatlı
glycol: glikol, glikollü
brine: salamura
mixed: çözelti, çözeltisi, karışımı, ve
"""

_RUSSIAN = """
water: вода, воды, ХВС, ХОВ
water + hot: ГВС
h2o: Н2О
steam: водяной пар, пар водяной, водяного пара
steam_or_vapor: пар, пара
vapor: пары
air: воздух, воздуха
natural gas: природный газ, газ природный
heavy water: тяжёлая вода
nitrogen: азот, азота
oxygen: кислород, кислорода, О2
hydrogen: водород, водорода, Н2
argon: аргон
helium: гелий
carbon dioxide: углекислый газ, диоксид углерода, двуокись углерода, углекислота, СО2
carbon monoxide: угарный газ, монооксид углерода, окись углерода
ammonia: аммиак, аммиака
chlorine: хлор, хлора
hydrogen chloride: хлороводород, хлористый водород
hydrogen sulfide: сероводород
sulfur dioxide: диоксид серы, сернистый ангидрид
methane: метан, СН4
ethane: этан
propane: пропан, пропана
n-butane: бутан, н-бутан
isobutane: изобутан
n-pentane: пентан
n-hexane: гексан
ethylene: этилен
propylene: пропилен
methanol: метанол, метанола
ethanol: этанол
acetone: ацетон
benzene: бензол
toluene: толуол
ethylene glycol: этиленгликоль, этиленгликоля, моноэтиленгликоль, МЭГ
propylene glycol: пропиленгликоль, пропиленгликоля
calcium chloride brine: хлорид кальция, хлорида кальция, хлористый кальций
sodium chloride brine: хлорид натрия, хлорида натрия
liquid: жидк*, сжиженн*
gas: газ, газообразн*
saturated: насыщенн*, нас
superheated: перегрет*
wet: влажн*
dry: сух*, осушенн*, безводн*
hot: горяч*, тёпл*
cold: холодн*, охлаждённ*, захоложенн*, ледян*
hot_water: сетев*, котлов*, теплофикационн*, деаэрированн*, греющ*
hot_steam: остр*, свеж*
feed: питательн*
condensate: конденсат
sea: морск*
any: чист*, сжат*, техническ*, высокого давления, среднего давления, низкого давления, ВД, СД, НД
any: обратн*, прям*
use: технологическ*, подпиточн*
utility: охлаждающ*, оборотн*, циркуляционн*, КИП, КИПиА, инструментальн*, промывочн*
water_kind: питьев*, сыр*, пожарн*, противопожарн*, водопроводн*, обессоленн*, речн*, пресн*
water_kind: деминерализованн*, дистиллированн*, химочищенн*, умягчённ*, исходн*
glycol: гликоль
brine: рассол
mixed: раствор, р-р, водн*, смесь, и
"""

_CHINESE = """
water: 水
steam: 水蒸气, 水蒸汽
steam_or_vapor: 蒸汽, 蒸气
air: 空气, 仪表风, 工厂风, 净化风, 仪表气
natural gas: 天然气
heavy water: 重水
nitrogen: 氮
oxygen: 氧
hydrogen: 氢
argon: 氩
helium: 氦
carbon dioxide: 二氧化碳
carbon monoxide: 一氧化碳
ammonia: 氨
chlorine: 氯
hydrogen chloride: 氯化氢
hydrogen sulfide: 硫化氢
sulfur dioxide: 二氧化硫
methane: 甲烷
ethane: 乙烷
propane: 丙烷
n-butane: 丁烷, 正丁烷
isobutane: 异丁烷
n-pentane: 戊烷, 正戊烷
n-hexane: 己烷, 正己烷
ethylene: 乙烯
propylene: 丙烯
methanol: 甲醇
ethanol: 乙醇
acetone: 丙酮
benzene: 苯
toluene: 甲苯
ethylene glycol: 乙二醇
propylene glycol: 丙二醇
calcium chloride brine: 氯化钙
sodium chloride brine: 氯化钠
liquid: 液, 液态, 液体, 液化, 液相
gas: 气, 气态, 气体, 气相
saturated: 饱和
superheated: 过热
wet: 湿
dry: 干, 干燥, 无水
hot: 热, 高温
cold: 冷, 低温, 冷冻
hot_water: 锅炉, 除氧, 采暖, 供暖
hot_steam: 主, 再热
feed: 给
condensate: 冷凝, 凝结, 凝液, 冷凝液
sea: 海
any: 纯, 高纯, 超纯, 压缩, 高压, 中压, 低压, 次高压, 超高压, 工业, 净化, 新鲜, 常温
use: 工艺, 补充
utility: 冷却, 循环, 仪表, 仪用, 工厂, 密封, 吹扫, 冲洗, 助燃, 供, 回, 上
water_kind: 饮用, 自来, 原, 消防, 生活, 脱盐, 除盐, 去离子, 软化, 软, 蒸馏, 清, 淡, 河, 井, 减温
brine: 盐水
mixed: 溶液
"""

SHARED, ENGLISH, PORTUGUESE = "shared", "English", "Portuguese"
LANGUAGES = {
    SHARED: Language(_SHARED),
    ENGLISH: Language(_ENGLISH, compounds=True),
    "German": Language(_GERMAN, ("", "e", "er", "es", "en", "em"), compounds=True),
    "French": Language(_FRENCH, ("", "e", "s", "es")),
    "Spanish": Language(_SPANISH, ("o", "a", "os", "as")),
    PORTUGUESE: Language(_PORTUGUESE, ("o", "a", "os", "as")),
    "Italian": Language(_ITALIAN, ("o", "a")),
    "Dutch": Language(_DUTCH, ("", "e"), compounds=True),
    "Turkish": Language(_TURKISH),
    "Russian": Language(_RUSSIAN, ("ый", "ий", "ой", "ая", "ое", "ого", "его", "ей")),
    "Chinese": Language(_CHINESE),
}
