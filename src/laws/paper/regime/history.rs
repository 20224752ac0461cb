//! The internal variables, and how they are kept in the slots of the state.

use crate::laws::paper::fracture::Crush;
use crate::prelude::*;

/// What the stress depends on besides the strain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct History<T> {
    pub damage: T,
    pub offset: SymTensor<T>,
    pub crack: Option<Softening<T>>,
    /// Present only with a crack.
    pub crush: Option<Crush<T>>,
}

mapped!(History: damage; parts offset; options crack crush);

impl History<f64> {
    pub fn read(slots: &Slots) -> Self {
        Self {
            damage: slots[statev::DAMAGE],
            offset: offset(slots),
            crack: Some(read_crack(slots)).filter(|crack| crack.strength > 0.0),
            crush: Some(read_crush(slots)).filter(|crush| crush.shear > 0.0),
        }
    }

    pub fn write(&self, slots: &mut Slots) {
        slots[statev::DAMAGE] = self.damage;
        set_offset(slots, &self.offset);
        if let Some(crack) = &self.crack {
            start_crack(slots, true, crack);
        }
        if let Some(crush) = &self.crush {
            start_crush(slots, [crush.bulk, crush.shear], &crush.law);
            slots[statev::CRUSH_ENERGY] = crush.locked_energy;
        }
    }

    /// The same secants, with the start of further softening put off a little.
    pub fn held(&self) -> Self {
        let crush = self.crush.map(|crush| Crush { law: crush.law.held(), ..crush });
        Self { crack: self.crack.map(|crack| crack.held()), crush, ..*self }
    }
}

/// Those of the lanes `wanted` that have no crack, that have cracked, and that have crushed.
#[inline(always)]
pub(crate) fn regimes<T: Real>(slots: &impl Stored<T>, wanted: T::Mask) -> [T::Mask; 3] {
    let failed = wanted & slots.slot(statev::CRACK_STRENGTH).above(0.0);
    let crushed = failed & slots.slot(statev::CRUSH_SHEAR).above(0.0);
    [wanted & !failed, failed & !crushed, crushed]
}

#[inline(always)]
pub(crate) fn read_crush<T: Real>(slots: &impl Stored<T>) -> Crush<T> {
    Crush {
        bulk: slots.slot(statev::CRUSH_BULK),
        shear: slots.slot(statev::CRUSH_SHEAR),
        locked_energy: slots.slot(statev::CRUSH_ENERGY),
        law: read_cohesion(slots),
    }
}
