//! Figures as Markdown tables that also read well on a terminal.

use std::fmt;
use std::time::Duration;

use itertools::Itertools;

pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(headings: &[&str]) -> Table {
        Table { rows: vec![headings.iter().map(ToString::to_string).collect()] }
    }

    pub fn row<const CELLS: usize>(&mut self, cells: [String; CELLS]) {
        self.rows.push(cells.into());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let width = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
        let widths = (0..self.rows[0].len()).map(width).collect_vec();
        let rule = |(column, width): (usize, &usize)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" };
        let rule = widths.iter().enumerate().map(rule).collect_vec();
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            let pad = |(column, (cell, width)): (usize, (&String, &usize))| match column {
                0 => format!("{cell:<width$}"),
                _ => format!("{cell:>width$}"),
            };
            writeln!(out, "| {} |", row.iter().zip(&widths).enumerate().map(pad).format(" | "))?;
        }
        Ok(())
    }
}

pub fn count(number: u64) -> String {
    let digits = number.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

pub fn milliseconds(time: Duration) -> String {
    let decimals = usize::from(time < Duration::from_millis(100));
    format!("{:.decimals$} ms", time.as_secs_f64() * 1e3)
}

pub fn megabytes(bytes: u64) -> String {
    format!("{} MB", bytes / 1_000_000)
}

pub fn against(figure: String, meets_target: bool) -> String {
    if meets_target { figure } else { format!("{figure} (missed)") }
}

pub fn at_most(ratio: f64, target: f64) -> String {
    against(format!("{ratio:.*}", if ratio < 0.1 { 3 } else { 2 }), ratio <= target)
}
