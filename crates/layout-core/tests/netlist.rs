//! The netlist's constructors refuse what is invalid, and deserialising does the same.

use layout_core::{CellId, CellPins, MAX_CELLS, NetId, Netlist, NetlistError, Side};

fn sample() -> Result<Netlist, NetlistError> {
    Netlist::new(3, [vec![2, 0, 2], vec![], vec![1, 2]])?
        .with_weights([4, 0, 1])?
        .with_terminals([(0, Side::Left), (0, Side::Vertical)])?
        .with_cell_names(["a", "b", "c"])?
        .with_pins([(2, CellPins::new([2, 0, 0]).with_commutative([0, 2]))])
}

#[test]
fn both_directions_list_each_pin_once() {
    let netlist = sample().unwrap();
    assert_eq!(netlist.cells_of(NetId::new(0)), [0, 2].map(CellId::new));
    assert_eq!(netlist.nets_of(CellId::new(2)), [0, 2].map(NetId::new));
    assert_eq!((&*netlist.cell_name(1.into()), &*netlist.net_name(1.into())), ("b", "2"));
    assert_eq!(netlist.terminals().count(), 2);
    assert!(netlist.cells_of(usize::MAX.into()).is_empty());
}

#[test]
fn each_fault_is_named() {
    let fault = |result: Result<Netlist, NetlistError>| result.unwrap_err();
    let netlist = || sample().unwrap();
    assert_eq!(fault(Netlist::new(2, [[0, 2]])), NetlistError::UnknownCell(2.into()));
    assert_eq!(fault(Netlist::new(MAX_CELLS + 1, [[0]])), NetlistError::TooManyCells);
    assert_eq!(fault(netlist().with_weights([u32::MAX; 3])), NetlistError::TooHeavy);
    assert_eq!(
        fault(netlist().with_weights(std::iter::repeat(1))),
        NetlistError::Count { what: "weights", expected: 3 }
    );
    assert_eq!(
        fault(netlist().with_cell_names(["a", "b", "a"])),
        NetlistError::RepeatedName("a".into())
    );
    assert_eq!(
        fault(netlist().with_terminals([(3, Side::Left)])),
        NetlistError::UnknownNet(3.into())
    );
    assert_eq!(
        fault(netlist().with_pins([(2, CellPins::new([0]))])),
        NetlistError::PinNets(2.into())
    );
}

#[cfg(feature = "serde")]
#[test]
fn deserialising_validates() {
    let text = serde_json::to_string(&sample().unwrap()).unwrap();
    assert_eq!(serde_json::from_str::<Netlist>(&text).unwrap(), sample().unwrap());
    for (good, bad) in [("\"cell_count\":3", "\"cell_count\":2"), ("[0,1,0]", "[0,1,9]")] {
        assert!(text.contains(good));
        assert!(serde_json::from_str::<Netlist>(&text.replace(good, bad)).is_err());
    }
}
