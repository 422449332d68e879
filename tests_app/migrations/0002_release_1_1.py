import django.db.models.deletion
import django.utils.timezone
import labsite.sorting
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('samples', '0002_release_1_1'),
        ('tests_app', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Package',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=60, verbose_name='Package name')),
                ('tests', models.JSONField(default=list, verbose_name='Tests')),
                ('retired', models.BooleanField(default=False, verbose_name='Out of use')),
            ],
            options={
                'verbose_name': 'Package',
                'ordering': ['pk'],
            },
        ),
        migrations.AlterModelOptions(
            name='equipment',
            options={'ordering': ['kind_id', 'sort_key', 'key'], 'verbose_name': 'Equipment'},
        ),
        migrations.AddField(
            model_name='borrowing',
            name='kept_reason',
            field=models.TextField(blank=True, default=''),
        ),
        migrations.AddField(
            model_name='equipment',
            name='sort_key',
            field=labsite.sorting.SortKey('number'),
        ),
        migrations.AddField(
            model_name='record',
            name='void_reason',
            field=models.TextField(blank=True, default=''),
        ),
        migrations.AddField(
            model_name='revision',
            name='designation',
            field=models.CharField(blank=True, default='', max_length=60, verbose_name='Designation'),
        ),
        migrations.AddField(
            model_name='revision',
            name='entered_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='revision',
            name='form_code',
            field=models.CharField(blank=True, default='', max_length=40, verbose_name='Form code'),
        ),
        migrations.AddField(
            model_name='revision',
            name='self_approval_reason',
            field=models.TextField(blank=True, default=''),
        ),
        migrations.AddField(
            model_name='revision',
            name='signed_names',
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name='revision',
            name='tester_named',
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name='record',
            name='project',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='records', to='samples.project', verbose_name='Project'),
        ),
        migrations.AlterField(
            model_name='record',
            name='state',
            field=models.CharField(choices=[('draft', 'In progress'), ('returned', 'Returned'), ('submitted', 'Submitted'), ('checked', 'Checked'), ('approved', 'Approved'), ('cancelled', 'Cancelled'), ('voided', 'Test voided')], default='draft', max_length=20, verbose_name='State'),
        ),
        migrations.AlterField(
            model_name='revision',
            name='tested_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Tested by'),
        ),
        migrations.CreateModel(
            name='Adoption',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveSmallIntegerField(default=1)),
                ('designation', models.CharField(blank=True, max_length=60, verbose_name='Designation')),
                ('form_code', models.CharField(blank=True, max_length=40, verbose_name='Form code')),
                ('rules', models.JSONField(default=dict)),
                ('note', models.TextField(blank=True, verbose_name='Note')),
                ('adopted_by_name', models.CharField(max_length=200)),
                ('adopted_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('adopted_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.AddField(
            model_name='revision',
            name='adoption',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='revisions', to='tests_app.adoption'),
        ),
        migrations.CreateModel(
            name='ScopeEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('method_id', models.CharField(max_length=60, unique=True, verbose_name='Method')),
                ('in_use', models.BooleanField(default=True, verbose_name='In use')),
                ('adoption', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tests_app.adoption')),
            ],
            options={
                'verbose_name': 'Method',
                'ordering': ['pk'],
            },
        ),
        migrations.AddField(
            model_name='adoption',
            name='entry',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='adoptions', to='tests_app.scopeentry'),
        ),
        migrations.CreateModel(
            name='SheetDefault',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=120)),
                ('value', models.TextField(blank=True)),
                ('project', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='sheet_defaults', to='samples.project')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='StoredDoubt',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.PositiveSmallIntegerField()),
                ('message', models.JSONField()),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='tests_app.record')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.AddConstraint(
            model_name='adoption',
            constraint=models.UniqueConstraint(models.F('entry'), models.F('number'), name='one_adoption_of_a_number'),
        ),
        migrations.AddConstraint(
            model_name='sheetdefault',
            constraint=models.UniqueConstraint(models.F('project'), models.F('key'), name='one_default_in_a_project'),
        ),
        migrations.AddConstraint(
            model_name='sheetdefault',
            constraint=models.UniqueConstraint(models.F('key'), condition=models.Q(('project', None)), name='one_default_in_the_laboratory'),
        ),
    ]
