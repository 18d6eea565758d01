#!/usr/bin/env node
import { compileMain, runMain } from './launch/bundle';

runMain(compileMain());
