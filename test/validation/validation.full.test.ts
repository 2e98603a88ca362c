import { test } from 'vitest';
import { assertCase, cases } from './assert';

test.each(cases.filter(({ isSlow }) => isSlow))('$name', assertCase);
