//! The check values of every algorithm in docs/algorithms.md, a module for each chapter.

mod appendix;
mod ch01;
mod ch02;
mod ch03;
mod ch04;
mod ch05;
mod ch06;
mod ch07;
mod ch08;
mod ch09;
mod ch10;
mod ch11;
mod support;
