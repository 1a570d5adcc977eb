//! The ways in which engines spell a delay.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    /// `:- block`, with an import that only SWI-Prolog sees
    #[default]
    Portable,
    /// `:- block` as it is (also YAP)
    Sicstus,
    /// `:- block`, with SWI-Prolog's import
    Swi,
    /// `:- block`, with Ciao's package
    Ciao,
    /// A first clause that calls `when/2`: the fastest form on SWI-Prolog
    When,
}
