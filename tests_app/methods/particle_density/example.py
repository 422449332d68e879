from random import Random

from ..core.readings import Typed
from ..core.soil import Soil
from ..core.water import water_density
from .pycnometer import full_mass

DRYING = {"drying_temperature": "105", "drying_time": "16"}


def pycnometer(soil: Soil, random: Random) -> Typed:
    temperature, specimens = _temperature(random), []
    for _ in range(2):
        dry, full = round(random.uniform(14.9, 15.1), 2), round(random.uniform(126, 139), 2)
        with_soil = full + dry - _displaced(soil, dry, temperature, random)
        weighed = {"dry": f"{dry:.2f}", "with_liquid": f"{full:.2f}", "with_soil": f"{with_soil:.2f}"}
        specimens.append({**weighed, "temperature": f"{temperature:.1f}"})
    return {"specimens": specimens, **DRYING}


def siphon(soil: Soil, random: Random) -> Typed:
    temperature, specimens = _temperature(random), []
    for _ in range(2):
        dry, soaked = random.randint(2100, 2900), random.randint(20, 40)
        full = 640 + soaked + _displaced(soil, dry, temperature, random)
        weighed = {"dry": str(dry), "saturated": str(dry + soaked), "cylinder": "640", "cylinder_full": f"{full:.0f}"}
        specimens.append({**weighed, "temperature": f"{temperature:.1f}"})
    return {"specimens": specimens, **DRYING}


def gravity(soil: Soil, random: Random) -> Typed:
    temperature, specimens = _temperature(random), []
    for _ in range(2):
        dry, empty = round(random.uniform(50, 60), 2), round(random.uniform(165, 175), 2)
        calibrated = empty + 498.6
        with_soil = full_mass(temperature, empty, calibrated, 25) + dry - _displaced(soil, dry, temperature, random)
        flask = {"empty": f"{empty:.2f}", "calibration_full": f"{calibrated:.2f}", "calibration_temperature": "25.0"}
        weighed = {"dry": f"{dry:.2f}", "with_soil": f"{with_soil:.2f}", "temperature": f"{temperature:.1f}"}
        specimens.append({**flask, **weighed})
    return {"vessel": "flask", "top_sieve": "4.75", "specimens": specimens, **DRYING, "drying_temperature": "110"}


def _temperature(random: Random) -> float:
    return random.randint(46, 58) / 2


def _displaced(soil: Soil, dry: float, temperature: float, random: Random) -> float:
    return dry / (soil.particle_density + random.uniform(-0.004, 0.004)) * water_density(temperature)
