import datetime
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import labsite.sorting
from decimal import Decimal
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('labsite', '0002_release_1_1'),
        ('samples', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='LayerRange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('depth_from', models.DecimalField(decimal_places=3, max_digits=7, validators=[django.core.validators.MinValueValidator(Decimal('0'))], verbose_name='Depth from (m)')),
                ('depth_to', models.DecimalField(decimal_places=3, max_digits=7, verbose_name='Depth to (m)')),
            ],
            options={
                'ordering': ['borehole_id', 'depth_from'],
            },
        ),
        migrations.CreateModel(
            name='SampleImport',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True, verbose_name='Voided')),
                ('void_reason', models.TextField(blank=True, default='', editable=False, verbose_name='Reason')),
                ('file_name', models.CharField(max_length=250, verbose_name='File')),
                ('imported_at', models.DateTimeField(default=django.utils.timezone.now, verbose_name='Imported')),
            ],
            options={
                'verbose_name': 'Imported list',
                'ordering': ['-pk'],
            },
        ),
        migrations.AlterModelOptions(
            name='borehole',
            options={'ordering': ['sort_key', 'pk'], 'verbose_name': 'Borehole'},
        ),
        migrations.AlterModelOptions(
            name='layer',
            options={'ordering': ['sort_key', 'pk'], 'verbose_name': 'Layer'},
        ),
        migrations.AlterModelOptions(
            name='sample',
            options={'ordering': ['borehole', 'depth_from', 'sort_key', 'pk'], 'verbose_name': 'Sample'},
        ),
        migrations.RemoveConstraint(
            model_name='borehole',
            name='one_borehole_of_a_name',
        ),
        migrations.RemoveConstraint(
            model_name='sample',
            name='one_sample_of_a_number_and_depth',
        ),
        migrations.AddField(
            model_name='borehole',
            name='sort_key',
            field=labsite.sorting.SortKey('name'),
        ),
        migrations.AddField(
            model_name='borehole',
            name='void_reason',
            field=models.TextField(blank=True, default='', editable=False, verbose_name='Reason'),
        ),
        migrations.AddField(
            model_name='borehole',
            name='voided_at',
            field=models.DateTimeField(blank=True, editable=False, null=True, verbose_name='Voided'),
        ),
        migrations.AddField(
            model_name='delivery',
            name='void_reason',
            field=models.TextField(blank=True, default='', editable=False, verbose_name='Reason'),
        ),
        migrations.AddField(
            model_name='delivery',
            name='voided_at',
            field=models.DateTimeField(blank=True, editable=False, null=True, verbose_name='Voided'),
        ),
        migrations.AddField(
            model_name='layer',
            name='sort_key',
            field=labsite.sorting.SortKey('name'),
        ),
        migrations.AddField(
            model_name='project',
            name='archived_on',
            field=models.DateField(blank=True, editable=False, null=True, verbose_name='Date archived'),
        ),
        migrations.AddField(
            model_name='project',
            name='dry_density_places',
            field=models.PositiveSmallIntegerField(blank=True, choices=[(None, 'Unrounded'), (2, 'Rounded to 2 decimals'), (3, 'Rounded to 3 decimals')], null=True, verbose_name='Work e from the dry density'),
        ),
        migrations.AddField(
            model_name='project',
            name='leading_names',
            field=models.CharField(choices=[('tcn123', '14 TCN 123'), ('tcvn9362', 'TCVN 9362'), ('tcvn5747', 'TCVN 5747'), ('uscs', 'USCS'), ('aashto', 'AASHTO')], default='tcn123', max_length=20, verbose_name='Soil names lead with'),
        ),
        migrations.AddField(
            model_name='project',
            name='names_by_tcn123',
            field=models.BooleanField(default=True, verbose_name='Also name soils by 14 TCN 123'),
        ),
        migrations.AddField(
            model_name='project',
            name='names_by_tcvn5747',
            field=models.BooleanField(default=False, verbose_name='Also name soils by TCVN 5747'),
        ),
        migrations.AddField(
            model_name='project',
            name='names_by_tcvn9362',
            field=models.BooleanField(default=False, verbose_name='Also name soils by TCVN 9362'),
        ),
        migrations.AddField(
            model_name='project',
            name='oversize_always',
            field=models.BooleanField(default=False, verbose_name='Always correct TCVN 12790 for oversize'),
        ),
        migrations.AddField(
            model_name='project',
            name='sort_key',
            field=labsite.sorting.SortKey('code'),
        ),
        migrations.AddField(
            model_name='project',
            name='stress_unit',
            field=models.CharField(choices=[('kPa', 'kPa'), ('kG/cm2', 'kG/cm²')], default='kPa', max_length=10, verbose_name='Unit of stress'),
        ),
        migrations.AddField(
            model_name='project',
            name='supervising_engineer',
            field=models.CharField(blank=True, default='', max_length=200, verbose_name='Supervising engineer'),
        ),
        migrations.AddField(
            model_name='project',
            name='survey_unit',
            field=models.CharField(blank=True, default='', max_length=200, verbose_name='Survey unit'),
        ),
        migrations.AddField(
            model_name='project',
            name='void_reason',
            field=models.TextField(blank=True, default='', editable=False, verbose_name='Reason'),
        ),
        migrations.AddField(
            model_name='project',
            name='voided_at',
            field=models.DateTimeField(blank=True, editable=False, null=True, verbose_name='Voided'),
        ),
        migrations.AddField(
            model_name='sample',
            name='borrow_pit',
            field=models.CharField(blank=True, default='', max_length=200, verbose_name='Borrow pit'),
        ),
        migrations.AddField(
            model_name='sample',
            name='position',
            field=models.CharField(blank=True, default='', max_length=200, verbose_name='Sampling position'),
        ),
        migrations.AddField(
            model_name='sample',
            name='sort_key',
            field=labsite.sorting.SortKey('field_number'),
        ),
        migrations.AddField(
            model_name='sample',
            name='void_reason',
            field=models.TextField(blank=True, default='', editable=False, verbose_name='Reason'),
        ),
        migrations.AddField(
            model_name='sample',
            name='voided_at',
            field=models.DateTimeField(blank=True, editable=False, null=True, verbose_name='Voided'),
        ),
        migrations.AlterField(
            model_name='delivery',
            name='received_on',
            field=models.DateField(default=django.utils.timezone.localdate, validators=[django.core.validators.MinValueValidator(datetime.date(1950, 1, 1))], verbose_name='Date received'),
        ),
        migrations.AlterField(
            model_name='project',
            name='code',
            field=models.CharField(max_length=40, verbose_name='Project code'),
        ),
        migrations.AddConstraint(
            model_name='project',
            constraint=models.UniqueConstraint(condition=models.Q(('voided_at__isnull', True)), fields=('code',), name='one_project_of_a_code'),
        ),
        migrations.AddField(
            model_name='layerrange',
            name='borehole',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='layer_ranges', to='samples.borehole', verbose_name='Borehole'),
        ),
        migrations.AddField(
            model_name='layerrange',
            name='layer',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='ranges', to='samples.layer', verbose_name='Layer'),
        ),
        migrations.AddField(
            model_name='sampleimport',
            name='imported_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='sampleimport',
            name='project',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='imports', to='samples.project', verbose_name='Project'),
        ),
        migrations.AddField(
            model_name='borehole',
            name='imported_with',
            field=models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='boreholes', to='samples.sampleimport', verbose_name='Imported list'),
        ),
        migrations.AddField(
            model_name='sample',
            name='imported_with',
            field=models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='samples', to='samples.sampleimport', verbose_name='Imported list'),
        ),
        migrations.AddConstraint(
            model_name='borehole',
            constraint=models.UniqueConstraint(models.F('project'), models.F('name'), condition=models.Q(('voided_at__isnull', True)), name='one_borehole_of_a_name', violation_error_message='This project already has a borehole or pit of that name.'),
        ),
        migrations.AddConstraint(
            model_name='sample',
            constraint=models.UniqueConstraint(models.F('borehole'), models.F('field_number'), models.F('depth_from'), condition=models.Q(('voided_at__isnull', True)), name='one_sample_of_a_number_and_depth', violation_error_message='This borehole already has a sample of that number at that depth.'),
        ),
    ]
