//! The files of a custom base: its adder, its valid representations and its order.

use super::{read_relation, relation_text};
use crate::automata::Acceptor;
use crate::logic::Relation;
use crate::numeration::{Comparison, Order, System, Track};
use crate::walnut::error::{Result, fail};
use crate::walnut::home::parse_file;
use crate::walnut::library::{CUSTOM_BASES, Library};

/// The system of this name in the home, or else the constructed one.
pub fn read_system(name: &str, library: &Library) -> Result<System> {
    let (order, short) = Order::split(name);
    let is_radix = short.trim_start_matches("neg_").bytes().all(|byte| byte.is_ascii_digit());
    // A header in these files cannot name a system of the home, which might be the one being read.
    let part = |ending, tracks| read_part(short, ending, tracks, library, &Library::default());
    let Some(adder) = (if is_radix { None } else { part("_addition", 3)? }) else { return Ok(System::named(name)?) };
    Ok(System::custom(short, Order::Msd, adder, part("", 1)?, part("_less_than", 2)?)?.in_order(order))
}

/// The acceptor of a number in a negative base's positive twin beside the same number in the negative base.
pub fn read_base_change(signed: &System, library: &Library) -> Result<Option<Acceptor>> {
    let change = read_part(signed.short_name(), "_base_change", 2, library, library)?;
    Ok(change.map(|change| if signed.order() == Order::Msd { Ok(change) } else { change.reversed() }).transpose()?)
}

/// One file, in whichever order it is given, as an acceptor that reads the most significant digit first.
fn read_part(
    short: &str,
    ending: &str,
    tracks: usize,
    library: &Library,
    headers: &Library,
) -> Result<Option<Acceptor>> {
    let Some(home) = &library.home else { return Ok(None) };
    let path = |order: Order| (order, home.path(CUSTOM_BASES, &format!("{}_{short}{ending}.txt", order.prefix())));
    let Some((order, path)) = [Order::Msd, Order::Lsd].into_iter().map(path).find(|(_, path)| path.exists()) else {
        return Ok(None);
    };
    let acceptor = parse_file(&path, |text| match read_relation(text, headers)? {
        relation if relation.tracks.len() == tracks => Ok(relation.acceptor),
        _ => fail(0, format!("this file of a custom base must have {tracks} track(s); mend its header")),
    })?;
    Ok(Some(if order == Order::Msd { acceptor } else { acceptor.reversed()? }))
}

/// The names and texts of the files in `Custom Bases` that give Walnut this system.
pub fn custom_base_files(system: &System) -> Result<Vec<(String, String)>> {
    let system = system.in_order(Order::Msd);
    let mut parts = vec![("_addition", system.adder()?)];
    parts.extend(system.validity()?.map(|validity| ("", validity)));
    if system.is_signed() {
        parts.push(("_less_than", system.constraint(&[1.into(), (-1).into()], Comparison::Less, &0.into())?));
    }
    let file = |(ending, acceptor): (&str, std::sync::Arc<Acceptor>)| {
        let tracks = acceptor.alphabets().iter().cloned().map(Track::Plain).collect();
        Ok((format!("{system}{ending}.txt"), relation_text(&Relation::new(tracks, Acceptor::clone(&acceptor)))?))
    };
    parts.into_iter().map(file).collect()
}
