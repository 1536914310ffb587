#![no_main]

telltale_fuzz::fuzz!(Spec);
