"""Fluid names as datasheets have them."""

import pytest

from valvesizer.properties.names import lexicon
from valvesizer.properties.names.listed import FLUIDS, known_fluid, unknown_fluid
from valvesizer.properties.names.written import WrittenName, read_name
from valvesizer.vocabulary.languages import languages

HOT, SATURATED = {"needs_temperature": True}, {"saturated": True}
LIQUID, GAS = {"phase": "liquid"}, {"phase": "gas"}

# The fluid, all else that the names say, and the names.
READ = [
    (
        "water",
        {},
        """potable water; Raw Water; service water; firewater; spray water; process water; CW
        cold water; chilled water; cooling water; demineralised water; D.M. water; DI water; CHW
        DM-water; Cooling Water Supply; chilled water supply/return; cooling tower water; CWR
        Water, potable; Water (cooling); Fire water (FW); Cooling water (CW); make-up water; H20
        Water (H2O); liquid water; RO water; river water; seal water; condenser water; H2O (l)
        Wasser; Wasser / water; Kühlwasser; Kuehlwasser; VE-Wasser; Trinkwasser; Kaltwasser; eau
        kaltes Wasser; eau glacée; Eau de refroidissement; eau déminéralisée; agua; agua helada
        Agua de enfriamiento; água gelada; água de resfriamento; acqua di raffreddamento; su
        acqua demi; koelwater; demiwater; soğutma suyu; İÇME SUYU; вода; Вода оборотная; 水
        охлаждающая вода; 冷却水; 循环冷却水; 脱盐水; 冷冻水; 冷却水 Cooling water; 100% water""",
    ),
    (
        "water",
        HOT,
        """hot water; feedwater; Boiler feed water; BFW; B.F.W.; HP BFW; LTHW; HTHW; heating water
        Boiler feed water (BFW); hot water return; superheated water; Speisewasser; Heißwasser
        Kesselspeisewasser; Heizwasser; eau chaude; eau surchauffée; agua caliente; acqua calda
        agua de alimentación de calderas; água quente; ketelvoedingswater; kazan besi suyu
        kızgın su; питательная вода; сетевая вода; 锅炉给水; 热水""",
    ),
    (
        "water",
        SATURATED,
        """steam condensate; LP steam condensate; saturated water; sat. water; Condensate (steam)
        condensate return; Dampfkondensat; condensado de vapor; condensat de vapeur; 蒸汽冷凝水
        конденсат водяного пара; stoomcondensaat""",
    ),
    (
        "steam",
        {},
        """HP steam; H.P. steam; L.P. Steam; water vapour; process steam; 150# steam; Steam (H2O)
        steam 10 barg; 3.5 bar steam; high-pressure steam; flash steam; clean steam; Dampf; vapeur
        Wasserdampf; ND-Dampf; Heizdampf; vapeur d'eau; vapeur BP; vapor de agua; vapore; stoom
        buhar; пар; водяной пар; 蒸汽; 低压蒸汽; Dampf / Steam; Vapor / Steam; H2O (g)""",
    ),
    (
        "steam",
        SATURATED,
        """saturated steam; sat. steam; Steam (saturated); Steam, sat.; dry saturated steam
        Sattdampf; vapeur saturée; vapor saturado; vapore saturo; verzadigde stoom; doymuş buhar
        насыщенный пар; 饱和蒸汽; Sattdampf / saturated steam; Sat'd steam""",
    ),
    (
        "steam",
        HOT,
        """superheated steam; main steam; S.H. steam; live steam; hot reheat steam; Heißdampf
        cold reheat steam; Frischdampf; überhitzter Dampf; vapeur surchauffée; kızgın buhar
        vapor sobrecalentado; vapor superaquecido; перегретый пар; 过热蒸汽; 主蒸汽""",
    ),
    ("steam", {"wet": True}, "wet steam; Nassdampf; vapeur humide; влажный пар; 湿蒸汽"),
    (
        "air",
        {},
        """plant air; combustion air; Instrument Air (IA); Druckluft; air comprimé; aria compressa
        aire comprimido; Ar comprimido; ar de instrumentos; perslucht; basınçlı hava; воздух КИП
        сжатый воздух; 压缩空气; 仪表风; Air (gas)""",
    ),
    (
        "natural gas",
        {},
        """sales gas; pipeline gas; Nat. gas; Natural gas (NG); dry natural gas; CNG; Erdgas
        gaz naturel; gas natural; gás natural; aardgas; doğalgaz; природный газ; 天然气""",
    ),
    (
        "seawater",
        {},
        """sea water; sea cooling water; raw seawater; Meerwasser; eau de mer; agua de mar; 海水
        água do mar; acqua di mare; zeewater; deniz suyu; морская вода; Sea water (SW)""",
    ),
    (
        "air",
        {"stands_for": "The air is taken as dry. If it is very moist, give fluid.composition."},
        "wet air; humid air",
    ),
    ("water", SATURATED | HOT, "steam turbine condensate; subcooled steam condensate"),
    ("heavy water", {}, "heavy water; Schwerwasser; eau lourde; 重水"),
    ("nitrogen", {}, "Nitrogen (N2); N₂ / nitrogen; purge nitrogen; Stickstoff; azote; азот"),
    ("nitrogen", GAS, "nitrogen gas; GAN; gaseous N2; N2 (g); Stickstoffgas; azot gazı; 氮气"),
    ("nitrogen", LIQUID, "LIN; LN2; Liquid nitrogen (LIN); Flüssigstickstoff; жидкий азот; 液氮"),
    ("oxygen", LIQUID, "LOX; oxygène liquide; oxígeno líquido; sıvı oksijen"),
    ("oxygen", GAS, "GOX; O2 gas"),
    ("hydrogen", LIQUID, "LH2"),
    ("hydrogen", {}, "Wasserstoff; hydrogen 99.9%; make-up hydrogen"),
    ("argon", {}, "Ar; Argon (AR); argônio"),
    ("argon", LIQUID, "LAR; liquid Ar"),
    ("carbon dioxide", LIQUID, "liquid CO2; CO2 (liquid); CO2, liq."),
    ("carbon monoxide", {}, "Carbon monoxide (CO); Kohlenmonoxid"),
    ("ammonia", {}, "anhydrous ammonia; Ammonia (NH3); Ammoniak; ammonia feed; аммиак"),
    ("ammonia", GAS, "ammonia vapour; NH3 vapor; Ammoniakdampf; vapor de amoníaco; 氨气"),
    ("hydrogen chloride", {}, "hydrogen chloride; anhydrous HCl; Chlorwasserstoff"),
    ("hydrogen chloride", GAS, "HCl gas"),
    ("n-butane", {}, "C4; n-Butane (C4H10); normal butane"),
    ("n-heptane", {}, "nC7; n-C7; C7; nC7H16"),
    ("n-octane", {}, "C8"),
    ("isobutane", {}, "iC4; i-C4"),
    ("neopentane", {}, "neo-C5"),
    ("propylene", {}, "C3=; Propylene (C3H6)"),
    ("acetone", {}, "Acetone (C3H6O)"),
    ("n-hexane", {"stands_for": "C6+ is taken as n-hexane."}, "C6+; C6 plus; hexanes+"),
    ("n-heptane", {"stands_for": "C7+ is taken as n-heptane."}, "C7+; Heptanes plus"),
    ("R134a", {}, "HFC-134a; Refrigerant R-134a; Freon 134a"),
    ("ethylene glycol", {}, "MEG/water; ethylene glycol solution; Ethylenglykol"),
    (
        "ethylene glycol",
        {"concentration": 30},
        """30% MEG; MEG-30%; MEG30%; MEG 30; MEG (30 %); 30 wt% MEG; MEG 30% w/w; water + 30% MEG
        30% ethylene glycol in water; MEG/water 30/70; water/MEG 70:30; Ethylenglykol 30 Gew.-%
        eau glycolée 30% MEG; etilenglicol al 30%; %30 etilen glikol; 30%乙二醇水溶液
        30% раствор этиленгликоля; chilled water 30% EG; Wasser-Ethylenglykol-Gemisch 30%
        MEG/water 30%; MEG in water 30%; MEG in water, 30%; MEG + water (30%); water (30% MEG)
        water 30% MEG; water, 30% MEG; MEG (in water) 30%; MEG/water 30%, inhibited""",
    ),
    (
        "propylene glycol",
        {"concentration": 30},
        "glycol water 30% PG; PG30; 70% water / 30% PG; Glycol (30% propylene)",
    ),
    (
        "propylene glycol",
        {"concentration": 40, "by_volume": True},
        "40 vol% PG; PG 40% v/v; MPG 40 Vol.-%; 40% by volume propylene glycol; PG 40% (vol)",
    ),
    ("calcium chloride brine", {"concentration": 22.5}, "CaCl2 22,5%; 22.5% CaCl2 brine"),
]
REFUSED = """sour water; ammonia water; glycol water; produced water; waste water; oily water
    fuel gas; flue gas; acid gas; lean amine; water/steam; steam/condensate; steam, condensate
    steam & condensate; water steam; Wasser/Dampf; eau vapeur; water gas; Wassergas; condensate
    HP condensate; gas condensate; natural gas condensate; condensate flash steam; glycol; brine
    30% glycol; LPG; LNG; NGL; biogas; liquefied natural gas; Flüssiggas; raw natural gas; gas
    sour natural gas; wet gas; wet chlorine; saturated air; diesel; HF; 32% HCl; HCl (aq); vapour
    liquid HCl; 25% ammonia; aqueous ammonia; ammonia solution; methanol/water; 50% methanol
    chlorine water; Ammoniakwasser; Abwasser; Kohlenwasserstoff; 氨水; 盐水; 水煤气; 液化天然气
    diethylene glycol; di-ethylene glycol; liquid di-ethylene glycol; triethylene glycol; C3+
    30-40% MEG; MEG 70% water; 130% MEG; MEG 30% PG 20%; MEG 30/70; rich MEG; 30 mol% MEG; C13
    N2/O2; Nitrogen (O2); N2 + H2; propane-butane; LIN/GAN; liquid steam; saturated vapor; C4H10
    saturated superheated steam; 95% steam; hydrogen peroxide; ammonia purge gas; dry ice; C2H6O
    ethylene plant feed; hydrogen rich gas; gas-air; seawater brine; sea water/fresh water; hot
    Ar líquido; Propane (C4H10); C4=; water?; steam oil; soda water; Sauerwasser; /; %; 30%
    Wasser-Dampf; 60% water 30% MEG; water in air; steam heated water; Water (steam)
    MEG (water 20%); MEG, water 20%; MEG, H2O 20 wt%; water 40% in MEG; water (40%) + MEG
    Water 30% / MEG"""


def each(names: str) -> list[str]:
    return [name.strip() for line in names.splitlines() for name in line.split(";")]


def refusal(name: str) -> str:
    return unknown_fluid(name, "/fluid/name", "State it.").detail


@pytest.mark.parametrize(("fluid", "says", "names"), READ, ids=[each(row[2])[0] for row in READ])
def test_a_name_is_read_with_all_that_it_says(fluid, says, names):
    expected = WrittenName(known_fluid(fluid), **says)
    assert {name: read_name(name) for name in each(names) if read_name(name) != expected} == {}


def test_a_name_is_never_read_as_a_fluid_that_it_is_not():
    assert {name: read_name(name).fluid.name for name in each(REFUSED) if read_name(name)} == {}


def test_every_listed_name_is_its_fluid_and_sets_no_phase():
    for fluid in FLUIDS:
        for text in (fluid.name, *fluid.aliases):
            for name in (text, text.upper(), text.lower()):
                assert read_name(name)[:3] == (fluid, None, None), name


def test_no_word_has_two_meanings_that_clash():
    meanings = {}
    for language in languages():
        for term in lexicon.terms_in(language):
            assert term.fluid or term.roles, term
            assert meanings.setdefault(term.text, term.fluid) == term.fluid, term
            assert known_fluid(term.text) in (None, term.fluid) or term.text == "h2o", term


@pytest.mark.parametrize("name", ["HCl", "HCL", "CO", "AR", "D2", "CO feed", "hot AR"])
def test_a_code_that_usually_means_a_liquid(name):
    assert read_name(name).usually_liquid
    assert "phase liquid" in read_name(name).doubt


@pytest.mark.parametrize(
    ("name", "taken"),
    [
        *[("C4H10O", "diethyl ether"), ("C3H6O", "acetone"), ("C6H12", "cyclohexane")],
        *[("C8H18", "n-octane"), ("liquid C7H16", "n-heptane"), ("Vapor", "steam")],
    ],
)
def test_a_name_with_other_meanings_says_which_was_taken(name, taken):
    assert f"taken as {taken}" in read_name(name).doubt
    assert not read_name(name).usually_liquid


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        *[("Condensate", "steam condensate"), ("Kondensat", "hydrocarbon"), ("brine", "20% NaCl")],
        *[("30% glycol", "propylene glycol"), ("HF", "hydrofluoric"), ("32% HCl", "acid")],
        *[(name, "fluid.composition") for name in ("LPG", "LNG", "Fuel gas", "biogas", "NGL")],
        *[("water/steam", "wet steam"), ("xylene", "p-xylene"), ("C4H10", "isobutane or n-butane")],
        *[("nitrogne", "mean nitrogen?"), ("watr", "mean water?"), ("amonia", "mean ammonia?")],
        *[("oxigen", "mean oxygen?"), ("steaam", "mean steam?"), ("hot watter", "mean hot water?")],
    ],
)
def test_a_refusal_says_what_to_send(name, advice):
    assert advice in refusal(name)


def test_only_a_typo_gets_a_guess():
    names = """diesel; LPG; hexene; ethyne; chloride; benzine; methanal; dichloromethane; stream
        methylbenzene; butanol; propanol; sour water; R134b; H2O2; sodium chlorite; kerosene"""
    assert [name for name in each(names) if "Did you mean" in refusal(name)] == []


@pytest.mark.parametrize("piece", ["1", "1%", "1,", "(a", "hot", "h p ", "水", "co", "/", " ", "ß"])
def test_the_longest_junk_is_refused(piece):
    """A pattern that backtracks without end would never let this finish."""
    junk = (piece * 100)[:99] + "?"
    assert read_name(junk) is None
    assert "not in /v1/fluids" in refusal(junk)
