#![no_main]

telltale_fuzz::fuzz!(Server);
